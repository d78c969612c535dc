package dev.platter.controller.streams;

import dev.platter.controller.coding.BlockPart;
import java.lang.foreign.MemorySegment;

/**
 * A stream as a player with no buffer of its own takes it, in the daemon and in a replay alike. Play starts once a read's worth has arrived (thesis 2.2). A block that arrives after it was due, and after the player asked for it, is a
 * hiccup, and delays all that follows.
 */
public final class Playback implements AutoCloseable {
    /** Hears how the player fares. */
    public interface Listener {
        default void started(long atNanos) {}

        void hiccup(long lateNanos);
    }

    private final ReadStream stream;
    private final int readBytes;
    private final Listener listener;
    private boolean holdsBlock;
    private boolean playing;
    private long gatheredBytes;
    private long gatheredNanos;
    private long dueNanos;

    /** Takes over the stream, and closes it. */
    public Playback(ReadStream stream, int readBytes, Listener listener) {
        this.stream = stream;
        this.readBytes = readBytes;
        this.listener = listener;
    }

    /** Frees the room of the block that was taken last, and tells whether another follows. */
    public boolean moveOn() {
        if (holdsBlock) {
            holdsBlock = false;
            stream.advance();
        }
        return !stream.isAtEnd();
    }

    /** What {@link #take} will give. */
    public BlockPart nextPart() {
        return stream.currentPart();
    }

    /** Whether {@link #take} would return without waiting. */
    public boolean isReady() {
        return stream.isReady();
    }

    /**
     * Waits for the next block, of which the player wants so many bytes, which play for so long.
     *
     * @return when the block after it is due
     */
    public long take(long askedNanos, long lengthBytes, long playingNanos) {
        long arrivedNanos = stream.arrivalNanos();
        holdsBlock = true;
        if (playing) {
            long neededNanos = Math.max(askedNanos, dueNanos);
            if (arrivedNanos > neededNanos) {
                listener.hiccup(arrivedNanos - neededNanos);
            }
            dueNanos = Math.max(neededNanos, arrivedNanos) + playingNanos;
            return dueNanos;
        }
        gatheredBytes += lengthBytes;
        gatheredNanos += playingNanos;
        dueNanos = Math.max(askedNanos, arrivedNanos);
        playing = gatheredBytes >= readBytes || stream.isAtLastRead();
        if (playing) {
            listener.started(dueNanos);
            dueNanos += gatheredNanos;
        }
        return dueNanos;
    }

    /** The bytes of the block that was taken last, which stay valid until the player moves on. */
    public MemorySegment block() {
        return stream.current();
    }

    @Override
    public void close() {
        stream.close();
    }
}
