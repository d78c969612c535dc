package dev.platter.controller.write;

import dev.platter.api.DiskRoom;
import dev.platter.controller.array.DiskArray;
import dev.platter.controller.buffers.Buffer;
import dev.platter.controller.coding.BlockPart;
import dev.platter.controller.coding.Coding;
import dev.platter.controller.coding.PieceSums;
import dev.platter.controller.coding.Slot;
import dev.platter.controller.coding.StoredBlock;
import dev.platter.controller.commit.Move;
import dev.platter.controller.content.BlockChange;
import dev.platter.controller.content.PieceSumTable;
import dev.platter.controller.loop.BlockLostException;
import dev.platter.controller.loop.Drive;
import dev.platter.controller.loop.Lane;
import dev.platter.controller.plugin.Placer;
import dev.platter.controller.streams.ReadStream;
import dev.platter.devices.Parallel;
import dev.platter.devices.PlatterException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * Gives fragments new slots. Each is made afresh from its block's checked bytes, so a move needs no particular disk, and
 * never copies damage.
 *
 * @param placers finds the plugin that placed a title, which may be gone
 */
public record Mover(DiskArray array, Lane lane, Function<String, Optional<Placer>> placers) {
    /** Narrows the room that a disk offers to the fragments being moved. */
    public interface Offer {
        DiskRoom of(int disk, DiskRoom room, int slotBytes);

        /** Whether the fragments are fine where they are, should their placement find no other place. */
        default boolean mayBeDeclined() {
            return false;
        }
    }

    /** What a batch came to. Fragments are left if no disk had room for them, or they could not be written. */
    public record Outcome(
            long fragmentsMoved,
            long fragmentsDropped,
            long fragmentsLeft,
            long blocksLost,
            long bytesRead,
            long bytesWritten) {}

    private record Writing(Slot to, CompletableFuture<Map<Slot, PlatterException>> failures) {}

    /** Into any free room. */
    public Outcome move(List<MoveOrder> orders) {
        return move(orders, (_, room, _) -> room);
    }

    /** Commits the moves that succeed, all at once. A block may have one order. */
    public Outcome move(List<MoveOrder> orders, Offer offer) {
        IdentityHashMap<MoveOrder, List<Writing>> writings = new IdentityHashMap<>();
        try (Move move = array.commits().newMove()) {
            try {
                writeAll(orders, move, offer, writings);
            } finally {
                orders.stream()
                        .flatMap(order -> writings.getOrDefault(order, List.of()).stream())
                        .forEach(each -> each.failures().handle((_, _) -> true).join());
            }
            Set<Integer> unconfirmed = move.claim(changesOf(orders, writings, Set.of()).stream()
                    .flatMap(change -> change.gained().stream())
                    .toList());
            List<BlockChange> changes = changesOf(orders, writings, unconfirmed);
            move.commit(changes);
            return outcomeOf(orders, writings.keySet(), changes);
        }
    }

    /** Adds an entry for each order whose block could be read. */
    private void writeAll(
            List<MoveOrder> orders, Move move, Offer offer, IdentityHashMap<MoveOrder, List<Writing>> writings) {
        List<Boolean> silent = array.drives().stream().map(Drive::isSilent).toList();
        List<MoveOrder> readable = orders.stream()
                .filter(order -> !order.fragments().isEmpty()
                        && order.block().slots().stream()
                                        .filter(slot -> !silent.get(slot.disk()))
                                        .count()
                                >= order.block().need())
                .toList();
        ReadStream reads = new ReadStream(
                lane,
                readable.stream().map(order -> BlockPart.whole(order.block())).iterator(),
                array.clock()::nowNanos,
                lane.blocksPerPeriod() + 1L);
        Deque<Writing> underWay = new ArrayDeque<>();
        try {
            for (MoveOrder order : readable) {
                next(reads).ifPresent(bytes -> {
                    List<Writing> own = new ArrayList<>();
                    writings.put(order, own);
                    write(order, bytes, move, offer, own);
                    underWay.addAll(own);
                });
                reads.advance();
                while (underWay.size() >= lane.blocksPerPeriod()) {
                    Parallel.await(underWay.removeFirst().failures());
                }
            }
        } finally {
            reads.discardBuffer();
        }
    }

    /** Nothing for a block that cannot be read. */
    private static Optional<Buffer> next(ReadStream reads) {
        try {
            return Optional.of(reads.holdCurrent());
        } catch (BlockLostException _) {
            return Optional.empty();
        }
    }

    private void write(MoveOrder order, Buffer bytes, Move move, Offer offer, List<Writing> writings) {
        StoredBlock block = order.block();
        try (bytes;
                Buffer encoded = array.buffers().lend(block.bufferBytes())) {
            // A buffer that was read may be shared with streams, so the fragments are made in a copy.
            encoded.memory().copyFrom(bytes.memory().asSlice(0, block.lengthBytes()));
            Coding.encode(block, encoded.memory());
            if (block.need() > 1 && block.slots().size() < block.fragmentCount()) {
                // An import knows the checksums only of the fragments that it found.
                PieceSums sums = PieceSums.of(block, order.title().content().pieceBytes(), encoded.memory());
                array.commits().runLazily(catalog -> new PieceSumTable(catalog).add(block.withSums(sums)));
            }
            Set<Integer> holders = block.slots().stream().map(Slot::disk).collect(Collectors.toSet());
            order.targets().values().forEach(target -> holders.add(target.disk()));
            Optional<Placer> placer = placers.apply(order.title().placement());
            for (int fragment : order.fragments()) {
                Relocation relocation = new Relocation(array, order.title(), block, fragment, placer, offer);
                Optional.ofNullable(order.targets().get(fragment))
                        .flatMap(target -> relocation.takeAt(move, target))
                        .or(() -> relocation.take(move, holders))
                        .ifPresent(to -> writings.add(
                                new Writing(to, lane.write(block.withSlots(List.of(to)), encoded.share(), false))));
            }
        }
    }

    private List<BlockChange> changesOf(
            List<MoveOrder> orders, IdentityHashMap<MoveOrder, List<Writing>> writings, Set<Integer> badDisks) {
        List<BlockChange> changes = new ArrayList<>();
        for (MoveOrder order : orders) {
            StoredBlock after = order.outcome(writings.getOrDefault(order, List.of()).stream()
                    .filter(writing -> Parallel.await(writing.failures()).isEmpty()
                            && !badDisks.contains(writing.to().disk()))
                    .map(Writing::to)
                    .toList());
            if (!after.equals(order.block())) {
                changes.add(new BlockChange(order.title().content(), order.block(), after));
            }
        }
        return changes;
    }

    private static Outcome outcomeOf(List<MoveOrder> orders, Set<MoveOrder> read, List<BlockChange> changes) {
        long moved =
                changes.stream().mapToLong(change -> change.gained().size()).sum();
        return new Outcome(
                moved,
                changes.stream()
                        .mapToLong(change -> Math.max(
                                0, change.lost().size() - change.gained().size()))
                        .sum(),
                read.stream().mapToLong(order -> order.fragments().size()).sum() - moved,
                orders.stream()
                        .filter(order -> !order.fragments().isEmpty() && !read.contains(order))
                        .count(),
                read.stream()
                        .mapToLong(order ->
                                (long) order.block().need() * order.block().fragmentBytes())
                        .sum(),
                changes.stream()
                        .mapToLong(change ->
                                (long) change.gained().size() * change.after().fragmentBytes())
                        .sum());
    }
}
