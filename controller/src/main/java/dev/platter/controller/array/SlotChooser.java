package dev.platter.controller.array;

import dev.platter.api.ArrayState;
import dev.platter.api.BlockPlacement;
import dev.platter.api.DiskRoom;
import dev.platter.api.Layout;
import dev.platter.api.NoRoomException;
import dev.platter.api.Peer;
import dev.platter.api.Target;
import dev.platter.api.Title;
import dev.platter.controller.coding.Slot;
import dev.platter.controller.coding.StoredBlock;
import dev.platter.controller.catalog.Catalog;
import dev.platter.controller.catalog.DiskEntry;
import dev.platter.controller.catalog.StoredTitle;
import dev.platter.controller.demand.Forecast;
import dev.platter.controller.loop.Drive;
import dev.platter.controller.plugin.Placer;
import dev.platter.devices.units.Units;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Asks the placement where each block of a new title goes, and takes the nearest free slots. */
final class SlotChooser {
    private static final class NoSlotException extends RuntimeException {
        private final int disk;

        NoSlotException(int disk) {
            this.disk = disk;
        }
    }

    private final DiskArray array;
    private final Catalog catalog;
    private final Placer placer;
    private final Title subject;
    private final List<Title> titles;
    private final List<Peer> peers;
    private final StoredTitle title;
    /** Disks whose free room is all in runs too short for this title's slots. */
    private final BitSet exhausted = new BitSet();

    /** A stalled disk is waited for only if a block cannot do without it. */
    private boolean avoidsStalled;

    SlotChooser(DiskArray array, Placer placer, NewTitle wanted) {
        this.array = array;
        this.catalog = array.catalog();
        this.placer = placer;
        Forecast forecast = Forecast.rememberedBy(catalog);
        double demand = Optional.ofNullable(wanted.demand())
                .or(() -> forecast.demandOf(wanted.name()))
                .or(() -> catalog.titles().find(wanted.name()).map(StoredTitle::demand))
                .orElse(1.0);
        subject = new Title(catalog.titles().nextId(), wanted.name(), wanted.expectedBytes(), demand);
        List<StoredTitle> others = catalog.titles().all().stream()
                .filter(other -> !other.name().equals(wanted.name()))
                .toList();
        titles = List.copyOf(Stream.concat(others.stream().map(StoredTitle::asTitle), Stream.of(subject))
                .toList());
        List<Peer> sharing = new ArrayList<>(new Peers(array).placedBy(placer.name(), others));
        sharing.add(new Peer(subject, List.of()));
        forecast.without(titles.stream().map(Title::name).toList())
                .demands()
                .forEach((name, expected) -> sharing.add(
                        new Peer(new Title(-sharing.size(), name, Title.UNKNOWN_SIZE, expected), List.of())));
        peers = List.copyOf(sharing);
        Layout layout = placer.layout(subject, state(1));
        title = new StoredTitle(
                subject.id(),
                subject.name(),
                0,
                wanted.bytesPerSecond(),
                subject.expectedDemand(),
                Instant.now().truncatedTo(ChronoUnit.MILLIS),
                placer.name(),
                layout);
        int slotBytes = title.slotBytes(catalog.blockBytes());
        // A client may announce any size, so the product must not overflow.
        long neededBytes = (long) ((double) Math.ceilDiv(Math.max(0, wanted.expectedBytes()), catalog.blockBytes())
                * layout.minFragments()
                * slotBytes);
        long freeBytes = state(slotBytes).disks().stream()
                .filter(DiskRoom::live)
                .mapToLong(DiskRoom::freeBytes)
                .sum();
        if (neededBytes > freeBytes) {
            throw full("it needs " + Units.formatBytes(neededBytes) + " as '" + placer.name() + "', and "
                    + Units.formatBytes(freeBytes) + " is free");
        }
    }

    /** The title, with no size yet. */
    StoredTitle title() {
        return title;
    }

    StoredBlock place(long index, int lengthBytes, int checksum) {
        avoidsStalled = true;
        while (true) {
            try {
                BlockPlacement placed =
                        placer.place(subject, title.layout(), index, state(title.slotBytes(catalog.blockBytes())));
                StoredBlock block = new StoredBlock(
                        title.id(),
                        index,
                        lengthBytes,
                        checksum,
                        placed.need(),
                        placed.targets().size(),
                        List.of());
                return catalog.atomically(() -> block.withSlots(IntStream.range(0, block.fragmentCount())
                        .mapToObj(fragment ->
                                take(block, fragment, placed.targets().get(fragment)))
                        .toList()));
            } catch (NoRoomException e) {
                if (!avoidsStalled) {
                    throw full(String.valueOf(e.getMessage()));
                }
                avoidsStalled = false;
            } catch (NoSlotException e) {
                if (exhausted.get(e.disk)) {
                    throw full("disk " + e.disk + " has no free slot");
                }
                exhausted.set(e.disk);
            }
        }
    }

    private Slot take(StoredBlock block, int fragment, Target target) {
        DiskEntry disk = array.members().get(target.disk()).entry();
        return catalog.fragments()
                .place(title, block, fragment, disk, target.position())
                .orElseThrow(() -> new NoSlotException(target.disk()));
    }

    private ArrayState state(int slotBytes) {
        List<DiskRoom> rooms = new ArrayList<>(
                array.rooms(slotBytes, member -> member.isLive() || member.drive().health() == Drive.Health.STALLED));
        for (int disk = 0; disk < rooms.size(); disk++) {
            DiskRoom room = rooms.get(disk);
            if (exhausted.get(disk)
                    || (avoidsStalled && !array.members().get(disk).isLive())) {
                rooms.set(disk, new DiskRoom(room.capacityBytes(), 0, room.blocksPerSecond(), room.live()));
            }
        }
        return new ArrayState(catalog.blockBytes(), rooms, titles, peers)
                .withSeeks(array.drives().stream().anyMatch(drive -> drive.profile().mechanics() != null));
    }

    private ArrayFullException full(String detail) {
        return new ArrayFullException(
                "The array is too full for '" + subject.name() + "': " + detail + "; remove some titles.");
    }
}
