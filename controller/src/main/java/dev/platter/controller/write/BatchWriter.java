package dev.platter.controller.write;

import static java.util.Objects.requireNonNull;

import dev.platter.api.ArrayState;
import dev.platter.api.DiskRoom;
import dev.platter.api.Layout;
import dev.platter.api.NoRoomException;
import dev.platter.api.Target;
import dev.platter.api.Title;
import dev.platter.controller.array.DiskArray;
import dev.platter.controller.buffers.Buffer;
import dev.platter.controller.coding.Coding;
import dev.platter.controller.coding.Slot;
import dev.platter.controller.coding.StoredBlock;
import dev.platter.controller.commit.BatchCommits;
import dev.platter.controller.commit.TitleCommits;
import dev.platter.controller.content.Content;
import dev.platter.controller.disks.Member;
import dev.platter.controller.loop.Lane;
import dev.platter.controller.namespace.StoredTitle;
import dev.platter.controller.plugin.Placer;
import dev.platter.controller.store.NewTitle;
import dev.platter.controller.store.SmallTitle;
import dev.platter.devices.Parallel;
import dev.platter.devices.PlatterException;
import dev.platter.devices.label.Superblock;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Stores many small titles at once. The placement chooses each one's disks, and the part of each disk. The fragments that
 * go to one part are packed end to end, and written with one transfer, since a seek for each would take far longer.
 */
public final class BatchWriter {
    private static final int PARTS_OF_A_DISK = 4;

    /** Batches differ a little in size, and can still reuse one another's memory. */
    private static final long SIZE_STEP_BYTES = 8 << 20;

    /** The fragments for one part of a disk, and their bytes. */
    private static final class Pack {
        final Target target;
        int fragments;
        int lengthBytes;

        @Nullable
        Slot room;

        Pack(Target target) {
            this.target = target;
        }
    }

    /** Where a fragment lies in its pack. */
    private record Place(Pack pack, int atByte) {}

    private record Draft(SmallTitle source, StoredTitle title, Optional<StoredBlock> block, List<Place> places) {}

    private final DiskArray array;
    private final Placer placer;
    private final Map<Integer, Pack> packs = new TreeMap<>();
    private final List<Draft> drafts = new ArrayList<>();
    private final long[] takenBytes;
    private final Map<Integer, List<DiskRoom>> roomsByBlockBytes = new HashMap<>();

    /** For one batch. */
    public BatchWriter(DiskArray array, Placer placer) {
        this.array = array;
        this.placer = placer;
        this.takenBytes = new long[Superblock.MAX_DISKS];
    }

    /**
     * Returns once all are durable. If they cannot be stored together, none is, and nothing is returned: they may be longer
     * than a block or depend on one another's places, or a disk may be full or late. {@link TitleWriter} copes with those.
     *
     * @param requireServable throws for a layout that must not be stored. It also runs as the titles are committed
     */
    public Optional<List<StoredTitle>> store(List<SmallTitle> titles, Lane lane, Consumer<Layout> requireServable) {
        long firstId = array.commits().titles().nextContentIds(titles.size());
        for (SmallTitle title : titles) {
            if (!place(title, firstId + drafts.size())) {
                return Optional.empty();
            }
        }
        drafts.stream().map(draft -> draft.title().layout()).distinct().forEach(requireServable);
        Map<Long, NewTitle> wanted = drafts.stream()
                .collect(Collectors.toMap(
                        draft -> draft.title().id(), draft -> draft.source().title()));
        boolean stored = false;
        long startNanos = array.clock().nowNanos();
        try {
            stored = write(lane)
                    .filter(items -> array.commits().batches().store(items, startNanos, title -> current -> {
                        requireServable.accept(title.layout());
                        Drafts.requireVacant(requireNonNull(wanted.get(title.id())), current);
                    }))
                    .isPresent();
        } catch (TitleCommits.NoSlotException _) {
            return Optional.empty();
        } finally {
            if (!stored) {
                array.commits()
                        .titles()
                        .discard(
                                drafts.stream().map(draft -> draft.title().id()).toList());
            }
        }
        return stored ? Optional.of(drafts.stream().map(Draft::title).toList()) : Optional.empty();
    }

    private boolean place(SmallTitle source, long id) {
        int lengthBytes = source.contents().remaining();
        int blockBytes = source.title().blockBytes() == 0
                ? array.blockBytes()
                : source.title().blockBytes();
        Title subject = Drafts.subject(array, source.title(), id);
        ArrayState state = ArrayState.holding(
                        blockBytes, rooms(blockBytes, lengthBytes), new ArrayHoldings(array, placer.name(), subject))
                .withSeeks(array.hasMechanics());
        try {
            if (lengthBytes > blockBytes || state.disks().stream().noneMatch(DiskRoom::hasRoom)) {
                return false;
            }
            Layout layout = placer.layout(subject, state);
            if (layout.pattern().equals(Layout.BY_DEMAND)) {
                return false;
            }
            List<Target> targets = lengthBytes == 0
                    ? List.of()
                    : placer.place(subject, layout, 0, state).targets();
            Content content = new Content(id, lengthBytes, layout, blockBytes, array.pieceBytesFor(blockBytes));
            StoredBlock block = new StoredBlock(id, 0, lengthBytes, 0, layout.need(), targets.size(), List.of());
            drafts.add(new Draft(
                    source,
                    Drafts.stored(array, source.title(), subject, content, placer.name()),
                    Optional.of(block).filter(_ -> lengthBytes > 0),
                    targets.stream()
                            .map(target -> pack(target, block.fragmentBytes()))
                            .toList()));
            return true;
        } catch (NoRoomException | PlatterException _) {
            return false;
        }
    }

    private List<DiskRoom> rooms(int blockBytes, int lengthBytes) {
        List<DiskRoom> rooms = new ArrayList<>(
                roomsByBlockBytes.computeIfAbsent(blockBytes, _ -> array.rooms(blockBytes, 1, Member::isLive)));
        for (int disk = 0; disk < rooms.size(); disk++) {
            DiskRoom room = rooms.get(disk);
            long freeBytes = room.freeBytes() - takenBytes[disk];
            rooms.set(
                    disk,
                    new DiskRoom(
                            room.capacityBytes(),
                            freeBytes >= lengthBytes ? freeBytes : 0,
                            room.blocksPerSecond(),
                            room.live()));
        }
        return rooms;
    }

    private Place pack(Target target, int fragmentBytes) {
        int part = Math.min(PARTS_OF_A_DISK - 1, (int) (target.position() * PARTS_OF_A_DISK));
        Pack pack = packs.computeIfAbsent(target.disk() * PARTS_OF_A_DISK + part, _ -> new Pack(target));
        pack.fragments++;
        pack.lengthBytes += fragmentBytes;
        takenBytes[target.disk()] += fragmentBytes;
        return new Place(pack, pack.lengthBytes - fragmentBytes);
    }

    /** Nothing if a write failed. */
    private Optional<List<BatchCommits.Item>> write(Lane lane) {
        Map<Pack, Buffer> buffers = new LinkedHashMap<>();
        long totalBytes =
                packs.values().stream().mapToLong(pack -> pack.lengthBytes).sum();
        long stepBytes = Math.min(SIZE_STEP_BYTES, Long.highestOneBit(totalBytes + 1));
        try (Buffer all = array.buffers().lend((totalBytes / stepBytes + 1) * stepBytes)) {
            long atByte = 0;
            for (Pack pack : packs.values()) {
                buffers.put(pack, all.slice(atByte, pack.lengthBytes));
                atByte += pack.lengthBytes;
            }
            drafts.replaceAll(draft -> encode(draft, buffers));
            List<BatchCommits.Item> items = array.commits()
                    .batches()
                    .takeSlots(
                            packs.values().stream()
                                    .map(pack -> new BatchCommits.Pack(pack.target, pack.fragments, pack.lengthBytes))
                                    .toList(),
                            this::layOut);
            List<CompletableFuture<Map<Slot, PlatterException>>> writes = new ArrayList<>();
            buffers.forEach((pack, buffer) -> writes.add(lane.write(
                    new StoredBlock(-1, 0, pack.lengthBytes, 0, 1, 1, List.of(requireNonNull(pack.room))),
                    buffer.share(),
                    false)));
            writes.forEach(write -> write.handle((_, _) -> true).join());
            return Optional.of(items)
                    .filter(_ -> writes.stream()
                            .allMatch(write -> Parallel.await(write).isEmpty()));
        } finally {
            buffers.values().forEach(Buffer::close);
        }
    }

    private Draft encode(Draft draft, Map<Pack, Buffer> buffers) {
        if (draft.block().isEmpty()) {
            return draft;
        }
        try (Buffer buffer = array.buffers().lend(draft.block().get().bufferBytes())) {
            buffer.memory().copyFrom(MemorySegment.ofBuffer(draft.source().contents()));
            StoredBlock block =
                    Coding.seal(draft.block().get(), draft.title().content().pieceBytes(), buffer.memory());
            for (int fragment = 0; fragment < block.fragmentCount(); fragment++) {
                Place place = draft.places().get(fragment);
                requireNonNull(buffers.get(place.pack()))
                        .memory()
                        .asSlice(place.atByte())
                        .copyFrom(block.fragmentIn(buffer.memory(), fragment));
            }
            return new Draft(draft.source(), draft.title(), Optional.of(block), draft.places());
        }
    }

    private List<BatchCommits.Item> layOut(List<Slot> rooms) {
        Iterator<Slot> next = rooms.iterator();
        packs.values().forEach(pack -> pack.room = next.next());
        return drafts.stream()
                .map(draft -> new BatchCommits.Item(
                        draft.title(), draft.block().map(block -> block.withSlots(slotsOf(draft, block)))))
                .toList();
    }

    private static List<Slot> slotsOf(Draft draft, StoredBlock block) {
        List<Slot> slots = new ArrayList<>();
        for (Place place : draft.places()) {
            Slot room = requireNonNull(place.pack().room);
            slots.add(Slot.of(
                    slots.size(), room.disk(), room.locate(place.atByte(), place.atByte() + block.fragmentBytes())));
        }
        return slots;
    }
}
