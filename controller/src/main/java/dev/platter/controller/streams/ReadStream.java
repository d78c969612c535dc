package dev.platter.controller.streams;

import dev.platter.controller.buffers.Buffer;
import dev.platter.controller.coding.StoredBlock;
import dev.platter.controller.loop.BlockLostException;
import dev.platter.controller.loop.Lane;
import dev.platter.devices.Parallel;
import java.lang.foreign.MemorySegment;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.concurrent.CompletableFuture;

/**
 * One reader, with its buffer, which has room for {@link Lane#bufferBlocks} blocks. A block is requested as soon as
 * there is room for it, and the one being consumed still takes room. One thread uses a stream at a time.
 */
public final class ReadStream implements AutoCloseable {
    /** How blocks are got. */
    public interface Source {
        default CompletableFuture<Buffer> read(Lane lane, StoredBlock block) {
            return lane.read(block);
        }

        /** Where a block that could not be read is now. If it has moved, it is read again. */
        default StoredBlock lookUpAgain(StoredBlock block) {
            return block;
        }

        /** The clock by which blocks arrive. */
        long nowNanos();
    }

    private record Arrival(Buffer bytes, long atNanos) {}

    private record Requested(StoredBlock block, CompletableFuture<Arrival> arrival) {}

    private final Lane lane;
    private final Source source;
    private final Iterator<StoredBlock> blocks;
    private final Deque<Requested> buffer = new ArrayDeque<>();

    /** Takes over the lane, and closes it. */
    public ReadStream(Lane lane, Iterator<StoredBlock> blocks, Source source) {
        this.source = source;
        this.lane = lane;
        this.blocks = blocks;
        fill();
    }

    public boolean isAtEnd() {
        return buffer.isEmpty();
    }

    /** Whether {@link #current()} would return without waiting. */
    public boolean isReady() {
        return !isAtEnd() && buffer.getFirst().arrival().isDone();
    }

    /** Waits for the next block's checked bytes, which stay valid until {@link #advance()}. */
    public MemorySegment current() {
        return await().bytes().memory().asSlice(0, buffer.getFirst().block().lengthBytes());
    }

    /** Waits for the next block, and gives a hold on its buffer, which the caller must close. */
    public Buffer holdCurrent() {
        return await().bytes().share();
    }

    /** Frees the current block's room for a later one. */
    public void advance() {
        discard(buffer.removeFirst());
        fill();
    }

    @Override
    public void close() {
        lane.close();
        discardBuffer();
    }

    /** Ends the stream, but leaves its lane open for other work. */
    public void discardBuffer() {
        while (!buffer.isEmpty()) {
            discard(buffer.removeFirst());
        }
    }

    /** Waits for the next block, and tells when it came. */
    long arrivalNanos() {
        return await().atNanos();
    }

    boolean isAtLastBlock() {
        return buffer.size() == 1;
    }

    private Arrival await() {
        while (true) {
            Requested next = buffer.getFirst();
            try {
                return Parallel.await(next.arrival());
            } catch (BlockLostException e) {
                StoredBlock moved = source.lookUpAgain(next.block());
                if (moved.equals(next.block())) {
                    throw e;
                }
                buffer.removeFirst();
                buffer.addFirst(request(moved));
            }
        }
    }

    private void fill() {
        while (buffer.size() < Lane.bufferBlocks(lane.blocksPerPeriod()) && blocks.hasNext()) {
            buffer.addLast(request(blocks.next()));
        }
    }

    private Requested request(StoredBlock block) {
        return new Requested(block, source.read(lane, block).thenApply(bytes -> new Arrival(bytes, source.nowNanos())));
    }

    private static void discard(Requested requested) {
        var _ = requested.arrival().thenAccept(arrival -> arrival.bytes().close());
    }
}
