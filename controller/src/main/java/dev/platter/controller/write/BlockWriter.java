package dev.platter.controller.write;

import dev.platter.controller.array.DiskArray;
import dev.platter.controller.buffers.Buffer;
import dev.platter.controller.coding.Coding;
import dev.platter.controller.coding.Slot;
import dev.platter.controller.coding.StoredBlock;
import dev.platter.controller.loop.DiskStalledException;
import dev.platter.controller.loop.Drive;
import dev.platter.controller.loop.Lane;
import dev.platter.devices.Parallel;
import dev.platter.devices.PlatterException;
import dev.platter.devices.io.NoSpaceException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;

/** Writes the blocks of new content, a few periods ahead. A block that a disk fails or holds up is placed again. */
final class BlockWriter implements AutoCloseable {
    /** A stalled disk that is needed takes no write while it owes one that was given up. */
    private static final long PAUSE_NANOS = 250_000_000;

    private record Writing(
            StoredBlock block, Buffer encoded, CompletableFuture<Map<Slot, PlatterException>> failures) {}

    private final DiskArray array;
    private final SlotChooser slots;
    private final Lane lane;
    private final Deque<Writing> underWay = new ArrayDeque<>();
    private final Set<Integer> holders = new TreeSet<>();
    private final Map<Integer, Long> firstWriteNanos = new TreeMap<>();

    BlockWriter(DiskArray array, SlotChooser slots, Lane lane) {
        this.array = array;
        this.slots = slots;
        this.lane = lane;
    }

    /** The buffer starts with the block's bytes, and has room for its parity. The caller still closes it. */
    void write(long index, Buffer buffer, int lengthBytes) {
        StoredBlock block = slots.place(
                index,
                lengthBytes,
                unplaced -> Coding.seal(unplaced, slots.content().pieceBytes(), buffer.memory()));
        underWay.addLast(new Writing(block, buffer.share(), send(block, buffer)));
        while (!underWay.isEmpty()
                && (underWay.size() > 2 * lane.blocksPerPeriod()
                        || underWay.getFirst().failures().isDone())) {
            finish(underWay.removeFirst());
        }
    }

    /** Waits for all blocks, and returns the disks that they are on. */
    Set<Integer> finish() {
        while (!underWay.isEmpty()) {
            finish(underWay.removeFirst());
        }
        return holders;
    }

    /** When each disk was first written to. */
    Map<Integer, Long> firstWriteNanos() {
        return firstWriteNanos;
    }

    /** Waits for what is still under way, so that its slots can be freed. */
    @Override
    public void close() {
        for (Writing writing : underWay) {
            writing.failures().handle((_, _) -> true).join();
            writing.encoded().close();
        }
        underWay.clear();
    }

    private CompletableFuture<Map<Slot, PlatterException>> send(StoredBlock block, Buffer encoded) {
        block.slots()
                .forEach(slot ->
                        firstWriteNanos.putIfAbsent(slot.disk(), array.clock().nowNanos()));
        // Only a block that has nowhere else to go is placed on a stalled disk.
        boolean patient = block.slots().stream()
                .anyMatch(slot -> !array.members().get(slot.disk()).isLive());
        return lane.write(block, encoded.share(), patient);
    }

    private void finish(Writing writing) {
        try (Buffer encoded = writing.encoded()) {
            StoredBlock block = writing.block();
            Map<Slot, PlatterException> failures = Parallel.await(writing.failures());
            long startNanos = array.clock().nowNanos();
            for (int round = 0; !failures.isEmpty(); round++) {
                PlatterException failure = failures.values().iterator().next();
                if (failure instanceof NoSpaceException || array.clock().nowNanos() - startNanos > Drive.HUNG_NANOS) {
                    throw failure;
                }
                array.clock().waitUntil(array.clock().nowNanos() + (round == 0 ? 0 : PAUSE_NANOS));
                block = placeAgain(block, encoded, failures);
                failures = Parallel.await(send(block, encoded));
            }
            block.slots().forEach(slot -> holders.add(slot.disk()));
        }
    }

    private StoredBlock placeAgain(StoredBlock block, Buffer encoded, Map<Slot, PlatterException> failures) {
        failures.forEach((slot, failure) -> {
            if (!(failure instanceof DiskStalledException)) {
                slots.exclude(slot.disk());
            }
        });
        array.commits().titles().freeSlots(block);
        try {
            return slots.place(
                    block.index(),
                    block.lengthBytes(),
                    unplaced -> Coding.seal(unplaced, slots.content().pieceBytes(), encoded.memory()));
        } catch (PlatterException e) {
            PlatterException cause = failures.values().iterator().next();
            cause.addSuppressed(e);
            throw cause;
        }
    }
}
