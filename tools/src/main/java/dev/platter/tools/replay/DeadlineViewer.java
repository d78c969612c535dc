package dev.platter.tools.replay;

import dev.platter.controller.streams.DeadlineStream;
import dev.platter.devices.ByteRange;
import dev.platter.tools.trace.TraceRequest;
import dev.platter.tools.trace.Viewing;
import java.util.Iterator;
import org.jspecify.annotations.Nullable;

/**
 * One viewing without a barrier, as a client of the daemon's own admission and {@link DeadlineStream}. Like a real player,
 * it starts once it has a little, and holds a little more. A pause keeps the stream, and a seek is a new one.
 */
final class DeadlineViewer implements Viewer {
    private static final double START_SECONDS = 2;
    private static final long HELD_NANOS = 3_000_000_000L;

    /** Viewers wake together at these ticks, since a replay looks at all of them each time that one does. */
    private static final long TICK_NANOS = 100_000_000;

    private final Run run;
    private final ViewerAdmission admission;
    private final Viewing viewing;
    private final double speed;
    private final Iterator<TraceRequest> stretches;
    private @Nullable DeadlineStream stream;
    private long wakeNanos;
    private boolean waits;
    private long openedNanos;

    /** These count over all stretches. */
    private long openedAtBytes;

    private long takenBytes;

    /** When the viewing would have begun, had it run as it runs now. */
    private long originNanos;

    private boolean playing;

    /** The viewer wants to start at {@code dueNanos}, and lives {@code speed} times as fast as the viewing says. */
    DeadlineViewer(Run run, ViewerAdmission admission, Viewing viewing, long dueNanos, double speed) {
        this.run = run;
        this.admission = admission;
        this.viewing = viewing;
        this.speed = speed;
        stretches = viewing.requests().iterator();
        wakeNanos = dueNanos;
        run.tally().noteViewers();
    }

    @Override
    public boolean advance() {
        while (wakeNanos <= run.nowNanos()) {
            if (stream == null) {
                stream = nextStretch();
                if (stream == null) {
                    return false;
                }
            }
            if (!waits && !stream.moveOn()) {
                stream.close();
                stream = null;
                startPlaying();
                wakeNanos = playsAt(takenBytes);
                continue;
            }
            waits = !stream.isReady();
            if (waits) {
                return true;
            }
            receive(stream.take(wakeNanos).bytes().byteSize());
        }
        return true;
    }

    @Override
    public long wakeNanos() {
        // A stream that waits for memory must be asked again.
        return waits ? (run.nowNanos() / TICK_NANOS + 1) * TICK_NANOS : wakeNanos;
    }

    private void receive(long lengthBytes) {
        long nowNanos = run.nowNanos();
        if (playing && nowNanos > playsAt(takenBytes)) {
            run.tally().stalls().addNanos(nowNanos - playsAt(takenBytes));
            originNanos += nowNanos - playsAt(takenBytes);
        }
        takenBytes += lengthBytes;
        if (takenBytes - openedAtBytes >= START_SECONDS * speed * viewing.bytesPerSecond()) {
            startPlaying();
        }
        wakeNanos = playing
                ? Math.max(nowNanos, Math.floorDiv(playsAt(takenBytes) - HELD_NANOS, TICK_NANOS) * TICK_NANOS)
                : nowNanos;
    }

    private void startPlaying() {
        if (!playing) {
            playing = true;
            run.tally().startups().addNanos(run.nowNanos() - openedNanos);
            originNanos += run.nowNanos() - playsAt(openedAtBytes);
        }
    }

    private long playsAt(long watchedBytes) {
        return TraceWorkload.scaled(originNanos, viewing.nanosAfter(watchedBytes), speed);
    }

    private @Nullable DeadlineStream nextStretch() {
        if (!stretches.hasNext()) {
            return null;
        }
        TraceRequest stretch = stretches.next();
        Stage.Streamed title = run.stage().streamed(viewing.title());
        double bytesPerSecond = speed * viewing.bytesPerSecond();
        openedNanos = wakeNanos;
        openedAtBytes = takenBytes;
        playing = false;
        run.tally().countBytes(false, stretch.lengthBytes(), stretch.lengthBytes());
        return admission
                .admit(title.cuts(), bytesPerSecond)
                .map(ticket -> new DeadlineStream(
                        ticket.openLane(run.loop()),
                        run.sourceOf(title.blocks()),
                        ticket.share().orElseThrow(),
                        title.cuts(),
                        new ByteRange(stretch.offsetBytes(), stretch.endBytes()),
                        bytesPerSecond))
                .orElse(null);
    }
}
