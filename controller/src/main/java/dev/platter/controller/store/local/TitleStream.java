package dev.platter.controller.store.local;

import dev.platter.controller.coding.BlockPart;
import dev.platter.controller.loop.BlockLostException;
import dev.platter.controller.namespace.StoredTitle;
import dev.platter.controller.streams.Playback;
import dev.platter.devices.ByteRange;
import java.lang.foreign.MemorySegment;

/** One client's stream of a range of a title. */
public final class TitleStream implements AutoCloseable {
    private final DaemonMode mode;
    private final StoredTitle title;
    private final Playback playback;
    private final long endByte;
    private long nextByte;

    TitleStream(DaemonMode mode, StoredTitle title, Playback playback, ByteRange range) {
        this.mode = mode;
        this.title = title;
        this.playback = playback;
        this.nextByte = range.startByte();
        this.endByte = range.endByte();
    }

    public boolean hasNext() {
        return nextByte < endByte;
    }

    /** Waits for the next read's share of the range. Its bytes stay valid until the next call. */
    public MemorySegment next() {
        playback.moveOn();
        BlockPart part = playback.nextPart();
        long fromByte = nextByte % title.blockBytes() - part.fromByte();
        long lengthBytes = Math.min(part.lengthBytes() - fromByte, endByte - nextByte);
        long playingNanos = title.bytesPerSecond() == 0 ? 0 : (long) (1e9 * lengthBytes / title.bytesPerSecond());
        try {
            playback.take(mode.array().clock().nowNanos(), lengthBytes, playingNanos);
        } catch (BlockLostException e) {
            throw e.inTitle(title.name(), title.blockBytes());
        }
        mode.demand().countReads(title.name(), Math.max(1, Math.round((double) lengthBytes / mode.usualReadBytes())));
        nextByte += lengthBytes;
        return playback.block().asSlice(fromByte, lengthBytes);
    }

    @Override
    public void close() {
        playback.close();
    }
}
