package dev.platter.tools.replay;

import static java.util.Objects.requireNonNull;

import dev.platter.controller.loop.Lane;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * One run's viewers, in rounds of fixed length, each of which plays one block. They have no buffer: a block that is not
 * there when its round ends is a hiccup, and the viewer goes on with the next (Alemany and Thathachar, 3.2).
 */
final class Audience {
    private static final long NEVER = Long.MAX_VALUE;

    /** Some blocks of a title, watched without a pause. {@code ended} hears of the round of the last. */
    record Stretch(String title, int firstBlock, int endBlock, LongConsumer ended) {}

    private final Run run;
    private final Rounds rounds;
    private final Map<Long, List<Stretch>> upcoming = new HashMap<>();
    private final List<Watcher> watchers = new ArrayList<>();

    Audience(Run run, Rounds rounds) {
        this.run = run;
        this.rounds = rounds;
    }

    void schedule(long round, Stretch stretch) {
        upcoming.computeIfAbsent(round, _ -> new ArrayList<>()).add(stretch);
    }

    /** A period that overruns its round puts off the next. */
    void play(long round) {
        Optional.ofNullable(upcoming.remove(round))
                .ifPresent(due -> due.forEach(stretch -> watchers.add(new Watcher(stretch))));
        attendance().countStreams(watchers.size());
        long endNanos = run.nowNanos() + rounds.length().toNanos();
        watchers.forEach(Watcher::ask);
        run.step();
        watchers.forEach(watcher -> watcher.settle(round, endNanos));
        watchers.removeIf(Watcher::isDone);
        run.idleUntil(endNanos);
    }

    /** Sends everyone home. */
    void dismiss() {
        watchers.forEach(watcher -> watcher.lane.close());
        watchers.clear();
        upcoming.clear();
    }

    private Attendance attendance() {
        return run.tally().attendance().orElseThrow();
    }

    /** A block that was asked for, and when it came. */
    private static final class Wish {
        long arrivedNanos = NEVER;
    }

    private final class Watcher {
        private final Stretch stretch;
        private final long wantedNanos = run.nowNanos();
        private Lane lane = run.openLane(1);
        private int block;
        private @Nullable Wish wish;
        private boolean waited;

        Watcher(Stretch stretch) {
            this.stretch = stretch;
            block = stretch.firstBlock();
            attendance().countStart();
        }

        boolean isDone() {
            return block == stretch.endBlock();
        }

        void ask() {
            if (wish == null) {
                Wish asked = new Wish();
                long askedNanos = run.nowNanos();
                wish = asked;
                run.read(lane, run.stage().block(stretch.title(), block), nanos -> {
                    asked.arrivedNanos = nanos;
                    run.tally().latencies().addNanos(nanos - askedNanos);
                });
            }
        }

        void settle(long round, long endNanos) {
            long arrivedNanos = requireNonNull(wish).arrivedNanos;
            boolean starting = block == stretch.firstBlock();
            boolean mayWait = starting && !rounds.skipsStarts();
            if (mayWait && arrivedNanos > endNanos && !waited) {
                waited = true;
                attendance().countDelayedStart();
            }
            if (mayWait && arrivedNanos == NEVER) {
                return;
            }
            if (starting) {
                run.tally().startups().addNanos((mayWait ? Math.max(endNanos, arrivedNanos) : endNanos) - wantedNanos);
            }
            if (!mayWait && arrivedNanos > endNanos) {
                run.tally()
                        .stalls()
                        .addNanos(arrivedNanos == NEVER ? rounds.length().toNanos() : arrivedNanos - endNanos);
            }
            attendance().countBlockDue();
            wish = null;
            block++;
            if (isDone()) {
                lane.close();
                stretch.ended().accept(round);
            } else if (arrivedNanos == NEVER) {
                // As a player that skips ahead does, it drops its request and makes a new one.
                lane.close();
                lane = run.openLane(1);
            }
        }
    }
}
