package dev.platter.controller.loop;

import dev.platter.controller.buffers.Buffer;
import dev.platter.controller.coding.StoredBlock;
import dev.platter.devices.Parallel;
import java.lang.foreign.MemorySegment;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.concurrent.CompletableFuture;
import java.util.function.UnaryOperator;

/**
 * One reader, with its buffer. The buffer has room for 2k + 1 blocks when k may be read in a period: triple buffering
 * for k = 1 (thesis 2.2 and 6.3.1). A block is requested as soon as there is room for it, and the one being consumed
 * still takes room. One thread uses a stream at a time.
 */
public final class ReadStream implements AutoCloseable {
    private record Requested(StoredBlock block, CompletableFuture<Buffer> bytes) {}

    private final Lane lane;
    private final UnaryOperator<StoredBlock> lookUpAgain;
    private final Iterator<StoredBlock> blocks;
    private final Deque<Requested> buffer = new ArrayDeque<>();

    /** Takes over the lane, and closes it. */
    public ReadStream(Lane lane, Iterator<StoredBlock> blocks) {
        this(lane, blocks, UnaryOperator.identity());
    }

    /** A block that cannot be read is looked up again, and read again if it has moved. */
    public ReadStream(Lane lane, Iterator<StoredBlock> blocks, UnaryOperator<StoredBlock> lookUpAgain) {
        this.lookUpAgain = lookUpAgain;
        this.lane = lane;
        this.blocks = blocks;
        fill();
    }

    public static long bufferBlocks(int blocksPerPeriod) {
        return 2L * blocksPerPeriod + 1;
    }

    public boolean isAtEnd() {
        return buffer.isEmpty();
    }

    /** Whether {@link #current()} would return without waiting. */
    public boolean isReady() {
        return !isAtEnd() && buffer.getFirst().bytes().isDone();
    }

    /** Waits for the next block's checked bytes, which stay valid until {@link #advance()}. */
    public MemorySegment current() {
        return await().memory().asSlice(0, buffer.getFirst().block().lengthBytes());
    }

    /** Waits for the next block, and gives a hold on its buffer, which the caller must close. */
    public Buffer holdCurrent() {
        return await().share();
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

    private Buffer await() {
        while (true) {
            Requested next = buffer.getFirst();
            try {
                return Parallel.await(next.bytes());
            } catch (BlockLostException e) {
                StoredBlock moved = lookUpAgain.apply(next.block());
                if (moved.equals(next.block())) {
                    throw e;
                }
                buffer.removeFirst();
                buffer.addFirst(new Requested(moved, lane.read(moved)));
            }
        }
    }

    private void fill() {
        while (buffer.size() < bufferBlocks(lane.blocksPerPeriod()) && blocks.hasNext()) {
            StoredBlock block = blocks.next();
            buffer.addLast(new Requested(block, lane.read(block)));
        }
    }

    private static void discard(Requested requested) {
        var _ = requested.bytes().thenAccept(Buffer::close);
    }
}
