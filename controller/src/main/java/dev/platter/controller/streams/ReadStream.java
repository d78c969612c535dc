package dev.platter.controller.streams;

import dev.platter.controller.buffers.Buffer;
import dev.platter.controller.coding.BlockPart;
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
 * One reader, with its buffer, which has room for {@link Lane#bufferBlocks} reads. A read is requested as soon as
 * there is room for it, and the one being consumed still takes room. One thread uses a stream at a time.
 */
public final class ReadStream implements AutoCloseable {
    /** How blocks are got. */
    public interface Source {
        default CompletableFuture<Buffer> read(Lane lane, BlockPart part) {
            return lane.read(part);
        }

        /** Where a block that could not be read is now. If it has moved, it is read again. */
        default StoredBlock lookUpAgain(StoredBlock block) {
            return block;
        }

        /** The clock by which blocks arrive. */
        long nowNanos();
    }

    private record Requested(BlockPart part, CompletableFuture<Arrival> arrival) {}

    private final Lane lane;
    private final Source source;
    private final Iterator<BlockPart> parts;
    private final long roomReads;
    private final Deque<Requested> buffer = new ArrayDeque<>();

    /** Takes over the lane, and closes it. */
    public ReadStream(Lane lane, Iterator<BlockPart> parts, Source source) {
        this(lane, parts, source, Lane.bufferBlocks(lane.blocksPerPeriod()));
    }

    /** With room for fewer, for a reader that needs the rest of its lane's memory to write. */
    public ReadStream(Lane lane, Iterator<BlockPart> parts, Source source, long roomReads) {
        this.roomReads = roomReads;
        this.source = source;
        this.lane = lane;
        this.parts = parts;
        fill();
    }

    public boolean isAtEnd() {
        return buffer.isEmpty();
    }

    /** Whether {@link #current()} would return without waiting. */
    public boolean isReady() {
        return !isAtEnd() && buffer.getFirst().arrival().isDone();
    }

    /** Waits for the next read's checked bytes, which stay valid until {@link #advance()}. */
    public MemorySegment current() {
        return await().bytes().memory().asSlice(0, currentPart().lengthBytes());
    }

    /** What comes next. It does not wait. */
    public BlockPart currentPart() {
        return buffer.getFirst().part();
    }

    /** Waits for the next read, and gives a hold on its buffer, which the caller must close. */
    public Buffer holdCurrent() {
        return await().bytes().share();
    }

    /** Frees the current read's room for a later one. */
    public void advance() {
        Arrival.discard(buffer.removeFirst().arrival());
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
            Arrival.discard(buffer.removeFirst().arrival());
        }
    }

    /** Waits for the next read, and tells when it came. */
    long arrivalNanos() {
        return await().atNanos();
    }

    boolean isAtLastRead() {
        return buffer.size() == 1;
    }

    private Arrival await() {
        while (true) {
            Requested next = buffer.getFirst();
            try {
                return Parallel.await(next.arrival());
            } catch (BlockLostException e) {
                StoredBlock moved = source.lookUpAgain(next.part().block());
                if (moved.equals(next.part().block())) {
                    throw e;
                }
                buffer.removeFirst();
                buffer.addFirst(request(next.part().of(moved)));
            }
        }
    }

    private void fill() {
        while (buffer.size() < roomReads && parts.hasNext()) {
            buffer.addLast(request(parts.next()));
        }
    }

    private Requested request(BlockPart part) {
        return new Requested(part, Arrival.of(source.read(lane, part), source));
    }
}
