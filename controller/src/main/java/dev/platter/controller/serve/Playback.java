package dev.platter.controller.serve;

import dev.platter.controller.array.DiskArray;
import dev.platter.controller.array.TitleReader;
import dev.platter.controller.catalog.StoredTitle;
import dev.platter.controller.loop.BlockLostException;
import dev.platter.controller.loop.Lane;
import dev.platter.controller.loop.PeriodLoop;
import dev.platter.controller.loop.ReadStream;
import dev.platter.devices.ByteRange;
import java.lang.foreign.MemorySegment;

/**
 * One client's stream of a range of a title. If it is guaranteed, it keeps the clock of a player that started with the
 * first block and has no buffer of its own: a block that arrives after that player needs it is a hiccup.
 */
public final class Playback implements AutoCloseable {
    private final StoredTitle title;
    private final int blockBytes;
    private final Admission.Ticket ticket;
    private final ReadStream stream;
    private final long blockPlayingNanos;
    private final Runnable onHiccup;
    private final Runnable onBlock;
    private final long endByte;
    private long nextByte;
    private long dueNanos;
    private boolean started;

    Playback(
            DiskArray array,
            PeriodLoop loop,
            Admission.Ticket ticket,
            StoredTitle title,
            ByteRange range,
            boolean guaranteed,
            Runnable onHiccup,
            Runnable onBlock) {
        this.onBlock = onBlock;
        this.title = title;
        this.blockBytes = array.blockBytes();
        this.ticket = ticket;
        this.onHiccup = onHiccup;
        this.blockPlayingNanos = guaranteed ? (long) (1e9 * blockBytes / title.bytesPerSecond()) : 0;
        this.nextByte = range.startByte();
        this.endByte = range.endByte();
        Lane lane = ticket.openLane(loop);
        try {
            stream = TitleReader.open(array, lane, title, nextByte / blockBytes, Math.ceilDiv(endByte, blockBytes));
        } catch (RuntimeException e) {
            try (ticket;
                    lane) {
                throw e;
            }
        }
    }

    public boolean hasNext() {
        return nextByte < endByte;
    }

    /** Waits for the next block's part of the range. Its bytes stay valid until the next call. */
    public MemorySegment next() {
        if (started) {
            stream.advance();
        }
        boolean waits = !stream.isReady();
        MemorySegment block;
        try {
            block = stream.current();
        } catch (BlockLostException e) {
            throw e.inTitle(title.name(), blockBytes);
        }
        long nowNanos = System.nanoTime();
        boolean overdue = !started || nowNanos - dueNanos > 0;
        if (started && waits && overdue && blockPlayingNanos > 0) {
            onHiccup.run();
        }
        dueNanos = (overdue ? nowNanos : dueNanos) + blockPlayingNanos;
        started = true;
        onBlock.run();
        long fromByte = nextByte % blockBytes;
        MemorySegment part = block.asSlice(fromByte, Math.min(block.byteSize() - fromByte, endByte - nextByte));
        nextByte += part.byteSize();
        return part;
    }

    @Override
    public void close() {
        try (ticket) {
            stream.close();
        }
    }
}
