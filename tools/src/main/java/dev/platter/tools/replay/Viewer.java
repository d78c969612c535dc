package dev.platter.tools.replay;

import dev.platter.controller.loop.Lane;
import dev.platter.controller.loop.ReadStream;
import dev.platter.tools.trace.Viewing;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import org.jspecify.annotations.Nullable;

/**
 * A stream that plays at its rate, from a buffer as large as a {@link ReadStream}'s. Play starts between periods, once
 * a block's worth has arrived (thesis 2.2). A block that arrives after it was needed is a hiccup, and delays all that
 * follows. A pause keeps the buffer; a seek starts afresh.
 */
final class Viewer {
    private static final long NEVER = Long.MAX_VALUE;
    private static final int MAX_BLOCKS_PER_PERIOD = 1024;

    private static final class Buffered {
        final Viewing.Part part;
        long arrivedNanos = NEVER;

        Buffered(Viewing.Part part) {
            this.part = part;
        }
    }

    private final Run run;
    private final String title;
    private final double speed;
    private final Lane lane;
    private final Iterator<Viewing.Part> parts;
    private final Deque<Buffered> buffer = new ArrayDeque<>();
    private Viewing.@Nullable Part upcoming;
    /** When the buffer's first part is to begin. */
    private long neededNanos;

    private boolean playing;
    private long wakeNanos;

    /** The viewer wants to start at {@code dueNanos}, and lives {@code speed} times as fast as the viewing says. */
    Viewer(Run run, Viewing viewing, long dueNanos, double speed) {
        this.run = run;
        this.title = viewing.title();
        this.speed = speed;
        int blockBytes = run.stage().blockBytes();
        // A second's worth, so that small blocks do not starve a fast stream.
        lane = run.openLane(
                Math.clamp((long) Math.ceil(viewing.bytesPerSecond() * speed / blockBytes), 1, MAX_BLOCKS_PER_PERIOD));
        parts = viewing.parts(blockBytes);
        upcoming = parts.next();
        neededNanos = dueNanos;
        run.tally().noteViewers();
    }

    /** Plays up to the run's present, and asks for the blocks that there is room for. False once it has ended. */
    boolean advance() {
        if (playing && wakeNanos > run.nowNanos() && wakeNanos != NEVER) {
            return true;
        }
        if (!playing && canStart()) {
            playing = true;
            run.tally().startups().addNanos(run.nowNanos() - neededNanos);
            neededNanos = run.nowNanos();
        }
        play();
        fill();
        if (buffer.isEmpty()) {
            lane.close();
        }
        return !buffer.isEmpty();
    }

    /** When it next has room for a block; the largest long while it waits for one. */
    long wakeNanos() {
        return wakeNanos;
    }

    private boolean canStart() {
        long readyBytes = 0;
        for (Buffered block : buffer) {
            if (block.arrivedNanos == NEVER) {
                return readyBytes >= run.stage().blockBytes();
            }
            readyBytes += block.part.lengthBytes();
        }
        return readyBytes > 0;
    }

    private void play() {
        wakeNanos = NEVER;
        while (playing && !buffer.isEmpty() && buffer.getFirst().arrivedNanos != NEVER) {
            Buffered first = buffer.getFirst();
            if (first.arrivedNanos > neededNanos) {
                run.tally().stalls().addNanos(first.arrivedNanos - neededNanos);
                neededNanos = first.arrivedNanos;
            }
            long endNanos = TraceWorkload.scaled(neededNanos, first.part.toNanos() - first.part.fromNanos(), speed);
            if (endNanos > run.nowNanos()) {
                wakeNanos = endNanos;
                return;
            }
            buffer.removeFirst();
            neededNanos = endNanos;
        }
    }

    private void fill() {
        while (upcoming != null
                && buffer.size() < ReadStream.bufferBlocks(lane.blocksPerPeriod())
                && (!upcoming.opens() || buffer.isEmpty())) {
            playing &= !upcoming.opens();
            Buffered block = new Buffered(upcoming);
            buffer.addLast(block);
            long askedNanos = run.nowNanos();
            run.read(
                    lane,
                    run.stage()
                            .block(title, upcoming.offsetBytes() / run.stage().blockBytes()),
                    nanos -> {
                        block.arrivedNanos = nanos;
                        run.tally().latencies().addNanos(nanos - askedNanos);
                    });
            upcoming = parts.hasNext() ? parts.next() : null;
        }
    }
}
