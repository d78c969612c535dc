package dev.platter.controller.repair;

import dev.platter.api.DiskRoom;
import dev.platter.api.Target;
import dev.platter.controller.array.BlockChange;
import dev.platter.controller.buffers.Buffer;
import dev.platter.controller.coding.Coding;
import dev.platter.controller.coding.Slot;
import dev.platter.controller.coding.StoredBlock;
import dev.platter.controller.catalog.Catalog;
import dev.platter.controller.catalog.StoredTitle;
import dev.platter.controller.loop.BlockLostException;
import dev.platter.controller.loop.ReadStream;
import dev.platter.controller.plugin.Placer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Gives fragments new slots. Each is made afresh from its block's checked bytes, so a move needs no particular disk,
 * and never copies damage.
 */
final class Mover {
    /**
     * What is to happen to one block.
     *
     * @param fragments those that are to move, or that the catalog lacks
     * @param targets where some of those should go; the placement is asked for the others
     * @param dropped copies that go without a successor
     */
    record Order(StoredBlock block, List<Integer> fragments, Map<Integer, Target> targets, List<Slot> dropped) {
        Order(StoredBlock block, List<Integer> fragments) {
            this(block, fragments, Map.of(), List.of());
        }

        /**
         * Orders that move the fragments out of these slots.
         *
         * @param restoresAbsent whether the fragments that the catalog lacks are made too
         */
        static List<Order> toEmpty(List<StoredBlock> blocks, Predicate<Slot> mustMove, boolean restoresAbsent) {
            List<Order> orders = new ArrayList<>();
            for (StoredBlock block : blocks) {
                int absent = restoresAbsent
                        ? Math.max(0, block.fragmentCount() - block.slots().size())
                        : 0;
                IntStream moving = block.slots().stream().filter(mustMove).mapToInt(Slot::fragment);
                List<Integer> fragments = IntStream.concat(
                                moving, block.unusedNumbers().limit(absent))
                        .sorted()
                        .boxed()
                        .toList();
                if (!fragments.isEmpty()) {
                    orders.add(new Order(block, fragments));
                }
            }
            return orders;
        }

        boolean losesAny() {
            return !dropped.isEmpty() || block.slots().stream().anyMatch(slot -> fragments.contains(slot.fragment()));
        }

        /** The block once these slots are written. A revision sets the number of copies, and is made whole or not at all. */
        StoredBlock outcome(List<Slot> written) {
            boolean revises = targets.size() + dropped.size() > 0;
            if (revises && written.size() < fragments.size()) {
                return block;
            }
            List<Slot> slots = Stream.concat(
                            written.stream(),
                            block.slots().stream()
                                    .filter(slot -> !dropped.contains(slot)
                                            && written.stream().noneMatch(each -> each.fragment() == slot.fragment())))
                    .sorted(Comparator.comparingInt(Slot::fragment))
                    .toList();
            return new StoredBlock(
                    block.title(),
                    block.index(),
                    block.lengthBytes(),
                    block.checksum(),
                    block.need(),
                    revises ? slots.size() : block.fragmentCount(),
                    slots);
        }
    }

    /** Narrows the room that a disk offers to the fragments being moved. */
    interface Offer {
        DiskRoom of(int disk, DiskRoom room);

        /** Whether the fragments are fine where they are, should their placement find no other place. */
        default boolean mayBeDeclined() {
            return false;
        }
    }

    private record Writing(long block, Slot to, CompletableFuture<?> transfer) {}

    private final TaskContext context;
    private final Catalog catalog;

    Mover(TaskContext context) {
        this.context = context;
        this.catalog = context.array().catalog();
    }

    /** Into any free room. */
    void move(StoredTitle title, List<Order> orders) {
        move(title, orders, (_, room) -> room);
    }

    /** Commits the moves that succeed, and counts the others. A block may have one order. */
    void move(StoredTitle title, List<Order> orders, Offer offer) {
        if (orders.isEmpty()) {
            return;
        }
        StoredTitle standIn = title.withId(catalog.titles().nextId());
        catalog.titles().addPending(standIn);
        List<Writing> writings = new ArrayList<>();
        List<Order> writing =
                orders.stream().filter(order -> !order.fragments().isEmpty()).toList();
        try (ReadAhead reads = new ReadAhead(writing)) {
            Optional<Placer> placer = context.placers().apply(title.placement());
            for (Order order : writing) {
                reads.next().ifPresent(bytes -> write(title, standIn, order, bytes, placer, offer, writings));
                if (writings.size() > context.lane().blocksPerPeriod()) {
                    TaskContext.succeeds(writings.get(writings.size() - context.lane().blocksPerPeriod() - 1)
                            .transfer());
                }
            }
            commit(title, standIn, orders, writings);
        } finally {
            writings.forEach(each -> each.transfer().handle((_, _) -> true).join());
            context.array().commits().abandon(standIn);
        }
    }

    private void commit(StoredTitle title, StoredTitle standIn, List<Order> orders, List<Writing> writings) {
        Map<Long, List<Slot>> written = writings.stream()
                .filter(writing -> TaskContext.succeeds(writing.transfer()))
                .collect(Collectors.groupingBy(Writing::block, Collectors.mapping(Writing::to, Collectors.toList())));
        List<BlockChange> changes = orders.stream()
                .map(order -> new BlockChange(
                        order.block(),
                        order.outcome(written.getOrDefault(order.block().index(), List.of()))))
                .filter(change -> !change.after().equals(change.before()))
                .toList();
        Progress progress = context.progress();
        progress.add(
                Progress.Count.FRAGMENTS_LEFT,
                writings.size()
                        - changes.stream()
                                .mapToLong(change -> change.gained().size())
                                .sum());
        if (!changes.isEmpty()) {
            context.array().commits().change(title, standIn, changes);
        }
        for (BlockChange change : changes) {
            int gained = change.gained().size();
            progress.add(Progress.Count.FRAGMENTS_MOVED, gained);
            progress.add(
                    Progress.Count.FRAGMENTS_DROPPED, Math.max(0, change.lost().size() - gained));
            progress.add(
                    Progress.Count.BYTES_WRITTEN, (long) gained * change.after().fragmentBytes());
        }
    }

    private void write(
            StoredTitle title,
            StoredTitle standIn,
            Order order,
            Buffer bytes,
            Optional<Placer> placer,
            Offer offer,
            List<Writing> writings) {
        StoredBlock block = order.block();
        try (bytes;
                Buffer encoded = context.array().buffers().lend(block.bufferBytes())) {
            // A buffer that was read may be shared with streams, so the fragments are made in a copy.
            encoded.memory().copyFrom(bytes.memory().asSlice(0, block.lengthBytes()));
            Coding.encode(block, encoded.memory());
            context.progress().add(Progress.Count.BYTES_READ, (long) block.need() * block.fragmentBytes());
            Set<Integer> holders = block.slots().stream().map(Slot::disk).collect(Collectors.toSet());
            order.targets().values().forEach(target -> holders.add(target.disk()));
            for (int fragment : order.fragments()) {
                Relocation relocation = new Relocation(context.array(), title, block, fragment, placer, offer);
                Optional<Slot> slot = Optional.ofNullable(order.targets().get(fragment))
                        .flatMap(target -> relocation.takeAt(standIn, target))
                        .or(() -> relocation.take(standIn, holders));
                slot.ifPresentOrElse(
                        to -> writings.add(new Writing(
                                block.index(), to, context.lane().write(block.withSlots(List.of(to)), encoded.share()))),
                        () -> context.progress().add(Progress.Count.FRAGMENTS_LEFT, 1));
            }
        }
    }

    /** The orders' blocks, read a period ahead. */
    private final class ReadAhead implements AutoCloseable {
        private final ReadStream stream;

        ReadAhead(List<Order> orders) {
            stream = new ReadStream(
                    context.lane(), orders.stream().map(Order::block).iterator());
        }

        /** Nothing for a block that cannot be read. */
        Optional<Buffer> next() {
            try {
                return Optional.of(stream.holdCurrent());
            } catch (BlockLostException _) {
                context.progress().add(Progress.Count.BLOCKS_LOST, 1);
                return Optional.empty();
            } finally {
                stream.advance();
            }
        }

        @Override
        public void close() {
            stream.discardBuffer();
        }
    }
}
