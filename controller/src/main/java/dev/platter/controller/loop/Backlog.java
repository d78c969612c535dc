package dev.platter.controller.loop;

import dev.platter.devices.Clock;
import dev.platter.devices.Transfer;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.DoubleSupplier;

/** The sweeps that one disk has yet to finish, oldest first. */
final class Backlog {
    /** The default is above any seek, spin or timer, and below what triple buffering can absorb. */
    private static final long STALL_NANOS = TimeUnit.MILLISECONDS.toNanos(Long.getLong("platter.stallMillis", 400));

    private static final double STALL_FACTOR = 8;
    private static final double OVERRUN_FACTOR = 3;

    private final Arm arm;
    private final Deque<Sweep> sweeps = new ArrayDeque<>();
    private long progressNanos;
    private long patienceNanos;
    private double sweepBusyMillis;
    private double sweepPredictedMillis;
    private long freeAtNanos = Long.MIN_VALUE;

    Backlog(Arm arm) {
        this.arm = arm;
    }

    Arm arm() {
        return arm;
    }

    Collection<Sweep> sweeps() {
        return sweeps;
    }

    void send(Sweep sweep, Clock clock, Consumer<Sweep.Event> events) {
        if (sweeps.isEmpty()) {
            progressNanos = clock.nowNanos();
            patienceNanos = 0;
        }
        double longestMillis = arm.profile().switchOffsetMillis()
                + sweep.remaining()
                        .mapToDouble(step -> arm.millisFor(step.transfer()))
                        .max()
                        .orElse(0);
        patienceNanos = Math.max(patienceNanos, STALL_NANOS + (long) (STALL_FACTOR * 1e6 * longestMillis));
        sweeps.addLast(sweep);
        // A simulated disk reports a whole sweep ahead of the clock, so its next one starts where that ends.
        arm.run(() -> freeAtNanos = sweep.make(arm.device(), Math.max(clock.nowNanos(), freeAtNanos), events));
    }

    /** Counts in a transfer, which may be the first of a sweep. */
    void noteProgress(long atNanos, long busyNanos, Transfer transfer, boolean first) {
        sweepBusyMillis = (first ? 0 : sweepBusyMillis) + busyNanos / 1e6;
        sweepPredictedMillis =
                (first ? arm.profile().switchOffsetMillis() : sweepPredictedMillis) + arm.millisFor(transfer);
        progressNanos = atNanos;
    }

    void remove(Sweep sweep) {
        sweeps.remove(sweep);
    }

    /** How long the disk has been on its present transfer. */
    long silentNanos(long nowNanos) {
        return sweeps.isEmpty() ? 0 : nowNanos - progressNanos;
    }

    /** Whether its present transfer is well on the way to being a stall. */
    boolean isQuiet(long nowNanos) {
        return silentNanos(nowNanos) > patienceNanos / 2;
    }

    /** How its latest sweep has compared with the profile. */
    double slowness() {
        return sweepPredictedMillis == 0 ? 1 : sweepBusyMillis / sweepPredictedMillis;
    }

    /**
     * Whether a period waits for one transfer that does not end, or for a sweep that is far behind.
     *
     * @param usualSlowness of the other disks: a profile that flatters them all says nothing against this one
     */
    boolean isStalling(long nowNanos, DoubleSupplier usualSlowness) {
        if (sweeps.stream().allMatch(sweep -> sweep.round() == null)) {
            return false;
        }
        double overMillis = sweepBusyMillis - STALL_NANOS / 1e6;
        return silentNanos(nowNanos) > patienceNanos
                || (sweeps.getFirst().hasBegun()
                        && overMillis > OVERRUN_FACTOR * sweepPredictedMillis
                        && overMillis > OVERRUN_FACTOR * sweepPredictedMillis * usualSlowness.getAsDouble());
    }

    /** Whether it is idle, or on its last transfer. */
    boolean isRunningDry() {
        return sweeps.isEmpty() || (sweeps.size() == 1 && sweeps.getFirst().stepsLeft() <= 1);
    }

    /** The work that is left, by the profile. */
    double remainingMillis(long nowNanos) {
        double millis = 0;
        for (Sweep sweep : sweeps) {
            millis += (sweep.hasBegun() ? 0 : arm.profile().switchOffsetMillis())
                    + sweep.remaining()
                            .mapToDouble(step -> arm.millisFor(step.transfer()))
                            .sum();
        }
        return Math.max(0, millis - silentNanos(nowNanos) / 1e6);
    }
}
