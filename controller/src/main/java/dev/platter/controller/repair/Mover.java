package dev.platter.controller.repair;

import dev.platter.api.DiskRoom;
import dev.platter.controller.array.FragmentMove;
import dev.platter.controller.block.Buffer;
import dev.platter.controller.block.Coding;
import dev.platter.controller.block.Slot;
import dev.platter.controller.block.StoredBlock;
import dev.platter.controller.catalog.Catalog;
import dev.platter.controller.catalog.StoredTitle;
import dev.platter.controller.loop.BlockLostException;
import dev.platter.controller.loop.ReadStream;
import dev.platter.controller.plugin.Placer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;

/**
 * Gives fragments new slots. Each is made afresh from its block's checked bytes, so a move needs no particular disk,
 * and never copies damage.
 */
final class Mover {
    /** Some fragments of one block that are to move, or that the catalog lacks. */
    record Order(StoredBlock block, List<Integer> fragments) {}

    /** Narrows the room that a disk offers to the fragments being moved. */
    interface Offer {
        DiskRoom of(int disk, DiskRoom room);
    }

    private record Writing(FragmentMove move, CompletableFuture<?> transfer) {}

    private final Workshop shop;
    private final Catalog catalog;
    private long standInBlocks;

    Mover(Workshop shop) {
        this.shop = shop;
        this.catalog = shop.array().catalog();
    }

    /** Commits the moves that succeed, and counts the others. */
    void move(StoredTitle title, List<Order> orders, Offer offer) {
        if (orders.isEmpty()) {
            return;
        }
        StoredTitle standIn = title.withId(catalog.titles().nextId());
        catalog.titles().addPending(standIn);
        List<Writing> writings = new ArrayList<>();
        try (ReadAhead reads = new ReadAhead(orders)) {
            Optional<Placer> placer = shop.placers().apply(title.placement());
            for (Order order : orders) {
                reads.next().ifPresent(bytes -> write(title, standIn, order, bytes, placer, offer, writings));
                if (writings.size() > shop.lane().blocksPerPeriod()) {
                    Workshop.succeeds(writings.get(writings.size() - shop.lane().blocksPerPeriod() - 1)
                            .transfer());
                }
            }
            List<FragmentMove> moves = writings.stream()
                    .filter(writing -> Workshop.succeeds(writing.transfer()))
                    .map(Writing::move)
                    .toList();
            shop.progress().add(Progress.Count.FRAGMENTS_LEFT, writings.size() - moves.size());
            if (!moves.isEmpty()) {
                shop.array().commits().move(title, standIn, moves);
            }
            shop.progress().add(Progress.Count.FRAGMENTS_MOVED, moves.size());
            shop.progress()
                    .add(
                            Progress.Count.BYTES_WRITTEN,
                            moves.stream()
                                    .mapToLong(move -> move.block().fragmentBytes())
                                    .sum());
        } finally {
            writings.forEach(
                    writing -> writing.transfer().handle((_, _) -> true).join());
            shop.array().commits().abandon(standIn);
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
                Buffer encoded = shop.array().buffers().lend(block.bufferBytes())) {
            // A buffer that was read may be shared with streams, so the fragments are made in a copy.
            encoded.memory().copyFrom(bytes.memory().asSlice(0, block.lengthBytes()));
            Coding.encode(block, encoded.memory());
            shop.progress().add(Progress.Count.BYTES_READ, (long) block.need() * block.fragmentBytes());
            Set<Integer> holders = block.slots().stream().map(Slot::disk).collect(Collectors.toSet());
            for (int fragment : order.fragments()) {
                StoredBlock holder = new StoredBlock(
                        standIn.id(),
                        standInBlocks++,
                        block.lengthBytes(),
                        block.checksum(),
                        block.need(),
                        block.fragmentCount(),
                        List.of());
                Optional<Slot> slot = new Relocation(shop.array(), title, block, fragment, placer, offer)
                        .take(standIn, holder, holders);
                slot.ifPresentOrElse(
                        to -> writings.add(new Writing(
                                new FragmentMove(block, to, holder.index()),
                                shop.lane().write(block.withSlots(List.of(to)), encoded.share()))),
                        () -> shop.progress().add(Progress.Count.FRAGMENTS_LEFT, 1));
            }
        }
    }

    /** The orders' blocks, read a period ahead. */
    private final class ReadAhead implements AutoCloseable {
        private final ReadStream stream;

        ReadAhead(List<Order> orders) {
            stream = new ReadStream(
                    shop.lane(), orders.stream().map(Order::block).iterator());
        }

        /** Nothing for a block that cannot be read. */
        Optional<Buffer> next() {
            try {
                return Optional.of(stream.holdCurrent());
            } catch (BlockLostException _) {
                shop.progress().add(Progress.Count.BLOCKS_LOST, 1);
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
