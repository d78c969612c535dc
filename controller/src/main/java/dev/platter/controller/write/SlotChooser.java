package dev.platter.controller.write;

import dev.platter.api.ArrayState;
import dev.platter.api.BlockPlacement;
import dev.platter.api.DiskRoom;
import dev.platter.api.Layout;
import dev.platter.api.NoRoomException;
import dev.platter.api.Title;
import dev.platter.controller.array.DiskArray;
import dev.platter.controller.catalog.DiskState;
import dev.platter.controller.coding.StoredBlock;
import dev.platter.controller.commit.TitleCommits;
import dev.platter.controller.content.Content;
import dev.platter.controller.loop.Drive;
import dev.platter.controller.plugin.Placer;
import dev.platter.controller.store.ArrayFullException;
import dev.platter.controller.store.BusyException;
import dev.platter.devices.PlatterException;
import dev.platter.devices.units.Units;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.UnaryOperator;

/** Asks the placement where each block of new content goes, and takes the nearest free slots. */
final class SlotChooser {
    private final DiskArray array;
    private final Placer placer;
    private final Title subject;
    private final ArrayHoldings holdings;
    private final int blockBytes;
    private final Content content;
    /** Disks that failed a write, or whose free room is all in runs too short for these slots. */
    private final BitSet excluded = new BitSet();

    /** Refuses a title that cannot fit. */
    SlotChooser(DiskArray array, Placer placer, Title subject, int blockBytes) {
        this.array = array;
        this.placer = placer;
        this.subject = subject;
        holdings = new ArrayHoldings(array, placer.name(), subject);
        this.blockBytes = blockBytes;
        content = new Content(subject.id(), 0, layout(), blockBytes, array.pieceBytesFor(blockBytes));
        Drafts.requireFormat(array, content.layout(), placer.name());
        long sizeBytes = Math.max(0, subject.sizeBytes());
        int restBytes = (int) (sizeBytes % blockBytes);
        int lastSlotBytes = restBytes == 0
                ? 0
                : array.catalog().slotBytes(restBytes, content.layout().need());
        long fullBlocks = sizeBytes / blockBytes;
        // A client may announce any size, so the product must not overflow.
        long neededBytes = (long) (((double) fullBlocks * content.fragmentBytes() + lastSlotBytes)
                * content.layout().minFragments());
        long freeBytes =
                state(Math.max(1, fullBlocks > 0 ? content.fragmentBytes() : lastSlotBytes), true).disks().stream()
                        .filter(DiskRoom::live)
                        .mapToLong(DiskRoom::freeBytes)
                        .sum();
        if (neededBytes > freeBytes) {
            throw full("it needs " + Units.formatBytes(neededBytes) + " as '" + placer.name() + "', and "
                    + Units.formatBytes(freeBytes) + " is free");
        }
    }

    /** With no size yet. */
    Content content() {
        return content;
    }

    void exclude(int disk) {
        excluded.set(disk);
    }

    /**
     * A stalled disk is chosen only if the block cannot do without it.
     *
     * @param seal gives the block its checksums, once its coding is known
     */
    StoredBlock place(long index, int lengthBytes, UnaryOperator<StoredBlock> seal) {
        int slotBytes = array.catalog().slotBytes(lengthBytes, content.layout().need());
        boolean usesStalled = false;
        while (true) {
            try {
                BlockPlacement placed = placer.place(subject, content.layout(), index, state(slotBytes, usesStalled));
                StoredBlock block = new StoredBlock(
                        content.id(),
                        index,
                        lengthBytes,
                        0,
                        placed.need(),
                        placed.targets().size(),
                        List.of());
                return array.commits().titles().takeSlots(content, seal.apply(block), placed.targets());
            } catch (NoRoomException e) {
                if (usesStalled) {
                    throw full(String.valueOf(e.getMessage()));
                }
                usesStalled = true;
            } catch (TitleCommits.NoSlotException e) {
                if (excluded.get(e.disk())) {
                    throw full("disk " + e.disk() + " has no free slot");
                }
                excluded.set(e.disk());
            }
        }
    }

    private ArrayState state(int slotBytes, boolean usesStalled) {
        List<DiskRoom> rooms = new ArrayList<>(array.rooms(
                blockBytes,
                slotBytes,
                member -> member.isLive() || member.drive().health() == Drive.Health.STALLED));
        for (int disk = 0; disk < rooms.size(); disk++) {
            DiskRoom room = rooms.get(disk);
            if (excluded.get(disk) || !(usesStalled || array.members().get(disk).isLive())) {
                rooms.set(disk, new DiskRoom(room.capacityBytes(), 0, room.blocksPerSecond(), room.live()));
            }
        }
        return ArrayState.holding(blockBytes, rooms, holdings).withSeeks(array.hasMechanics());
    }

    private Layout layout() {
        try {
            return placer.layout(subject, state(1, true));
        } catch (PlatterException e) {
            if (disksOut() == 0) {
                throw e;
            }
            // If all the disks would not do either, this throws, and waiting for them is no use.
            placer.layout(subject, stateWithAllDisks());
            throw new BusyException(Units.count(disksOut(), "disk")
                    + " of the array cannot be written to now, which leaves too few for the placement '"
                    + placer.name() + "'; see 'platter array status " + array.directory() + "'.");
        }
    }

    private ArrayState stateWithAllDisks() {
        List<DiskRoom> rooms = new ArrayList<>(array.rooms(blockBytes, 1, _ -> true));
        List<DiskState> states = array.catalog().disks().states();
        for (int disk = 0; disk < rooms.size(); disk++) {
            DiskRoom room = rooms.get(disk);
            boolean isMember = states.get(disk) != DiskState.RETIRED;
            rooms.set(disk, new DiskRoom(room.capacityBytes(), room.freeBytes(), room.blocksPerSecond(), isMember));
        }
        return ArrayState.holding(blockBytes, rooms, holdings).withSeeks(array.hasMechanics());
    }

    private long disksOut() {
        List<DiskState> states = array.catalog().disks().states();
        return array.members().stream()
                .filter(member -> !member.isWritable() && states.get(member.number()) != DiskState.RETIRED)
                .count();
    }

    private ArrayFullException full(String detail) {
        long out = disksOut();
        return new ArrayFullException(
                out == 0
                        ? "The array is too full for '" + subject.name() + "': " + detail + "; remove some titles."
                        : "The array is too full for '" + subject.name() + "': " + detail + ", since "
                                + Units.count(out, "disk") + " cannot be written to now; see 'platter array status'.");
    }
}
