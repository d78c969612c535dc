package dev.platter.tools.replay;

import dev.platter.api.Layout;
import dev.platter.controller.coding.BlockPart;
import dev.platter.controller.streams.Playback;
import dev.platter.controller.streams.ReadCuts;
import dev.platter.controller.streams.ReadStream;
import dev.platter.tools.trace.TraceRequest;
import dev.platter.tools.trace.Viewing;
import java.util.Iterator;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * One viewing under a barrier, as a client of the daemon's own admission, buffer and {@link Playback}. It asks for each block just when
 * it is due. A pause keeps the buffer, and a seek is a new stream.
 */
final class PeriodViewer implements Viewer, Playback.Listener {

    private static final long NEVER = Long.MAX_VALUE;

    private final Run run;
    private final ViewerAdmission admission;
    private final Viewing viewing;
    private final double speed;
    private final Iterator<TraceRequest> stretches;
    private final Iterator<Viewing.Part> parts;
    private @Nullable Playback playback;
    /** When it wants its next block. */
    private long askedNanos;

    private long openedNanos;
    private boolean waits;

    /** The viewer wants to start at {@code dueNanos}, and lives {@code speed} times as fast as the viewing says. */
    PeriodViewer(Run run, ViewerAdmission admission, Viewing viewing, long dueNanos, double speed) {
        this.run = run;
        this.admission = admission;
        this.viewing = viewing;
        this.speed = speed;
        stretches = viewing.requests().iterator();
        parts = viewing.parts(run.stage().blockBytes());
        askedNanos = dueNanos;
        run.tally().noteViewers();
    }

    @Override
    public boolean advance() {
        while (askedNanos <= run.nowNanos()) {
            if (playback == null || !playback.moveOn()) {
                playback = nextStretch();
                if (playback == null) {
                    return false;
                }
            }
            waits = !playback.isReady();
            if (waits) {
                return true;
            }
            Viewing.Part part = parts.next();
            long playingNanos = TraceWorkload.scaled(askedNanos, part.toNanos() - part.fromNanos(), speed) - askedNanos;
            askedNanos = playback.take(askedNanos, part.lengthBytes(), playingNanos);
        }
        return true;
    }

    @Override
    public long wakeNanos() {
        return waits ? NEVER : askedNanos;
    }

    @Override
    public void started(long atNanos) {
        run.tally().startups().addNanos(atNanos - openedNanos);
    }

    @Override
    public void hiccup(long lateNanos) {
        run.tally().stalls().addNanos(lateNanos);
    }

    private @Nullable Playback nextStretch() {
        if (playback != null) {
            playback.close();
        }
        if (!stretches.hasNext()) {
            return null;
        }
        TraceRequest stretch = stretches.next();
        int blockBytes = run.stage().blockBytes();
        Iterator<BlockPart> blocks = LongStream.range(stretch.firstBlock(blockBytes), stretch.endBlock(blockBytes))
                .mapToObj(index -> run.stage().block(viewing.title(), index))
                .iterator();
        openedNanos = askedNanos;
        run.tally()
                .countBytes(
                        false,
                        stretch.lengthBytes(),
                        (stretch.endBlock(blockBytes) - stretch.firstBlock(blockBytes)) * blockBytes);
        Layout layout = run.stage().layouts().keySet().iterator().next();
        return admission
                .admit(new ReadCuts(blockBytes, 0, layout, 0), viewing.bytesPerSecond() * speed)
                .map(ticket -> new Playback(
                        new ReadStream(ticket.openLane(run.loop()), blocks, run.streamSource()), blockBytes, this))
                .orElse(null);
    }
}
