package dev.platter.controller.admission;

import dev.platter.controller.streams.Pace;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.DoubleUnaryOperator;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Works out, from the load, the memory and the disks' time, how long the streams' reads should be now. */
final class Pacing {
    /** From this share of the disks' time on, reads are as long as the memory allows. */
    static final double EASY_SHARE = 0.5;

    /** Filling longer buffers takes the disks' time. From when reads wait this long to twice that, it is given up. */
    private static final double HURRIED_WAIT_NOTICES = 0.5;

    private static final long VALID_NANOS = 100_000_000;

    /**
     * How things stood at one time.
     *
     * @param neededBytes the memory that the streams cannot do without
     * @param usedBytes the memory that they use at this pace
     */
    record State(long atNanos, StreamLoad load, Pace pace, long neededBytes, long usedBytes) {}

    private final Supplier<StreamLoad> loads;
    private final StreamCapacity capacity;
    private final MemoryBudget memory;
    private final LongSupplier clockNanos;
    private final Executor background;
    private final AtomicBoolean measuringAhead = new AtomicBoolean();
    private final AtomicLong pacedNanos;
    private volatile @Nullable State latest;
    private volatile boolean outdated;

    Pacing(
            Supplier<StreamLoad> loads,
            StreamCapacity capacity,
            MemoryBudget memory,
            LongSupplier clockNanos,
            Executor background) {
        this.loads = loads;
        this.capacity = capacity;
        this.memory = memory;
        this.clockNanos = clockNanos;
        this.background = background;
        pacedNanos = new AtomicLong(clockNanos.getAsLong());
    }

    /** For every page that is sent. One stream works it out anew now and then, and the others do not wait for that. */
    Pace pace() {
        State known = latest;
        long nowNanos = clockNanos.getAsLong();
        long lastNanos = pacedNanos.get();
        return (known == null || (nowNanos - lastNanos >= VALID_NANOS && pacedNanos.compareAndSet(lastNanos, nowNanos))
                        ? state()
                        : known)
                .pace();
    }

    State state() {
        State known = latest;
        return known != null && !outdated && clockNanos.getAsLong() - known.atNanos() < VALID_NANOS
                ? known
                : workOutState();
    }

    /** Hears that the load or the memory has changed. */
    void noteChange() {
        outdated = true;
    }

    /** Has the share measured in the background, unless that is busy. */
    void measureAhead(StreamLoad load, double readSeconds) {
        if (!measuringAhead.getAndSet(true)) {
            background.execute(() -> {
                try {
                    capacity.measure(load, readSeconds);
                } finally {
                    measuringAhead.set(false);
                }
            });
        }
    }

    /** Reads grow well before the disks are full, so that the buffers are filled while there is time to spare. */
    private synchronized State workOutState() {
        outdated = false;
        StreamLoad load = loads.get();
        long budgetBytes = memory.forReads();
        double noticeSeconds = load.noticeSeconds();
        double longestSeconds = load.secondsWithin(budgetBytes).orElse(noticeSeconds);
        DoubleUnaryOperator shares = capacity.bounds(load);
        double share = shares.applyAsDouble(longestSeconds);
        double neededSeconds = Bisection.boundary(
                longestSeconds, noticeSeconds, seconds -> shares.applyAsDouble(seconds) <= StreamCapacity.USABLE_SHARE);
        double easySeconds = Math.clamp(longestSeconds * share / EASY_SHARE, neededSeconds, longestSeconds);
        double waitNotices = memory.waitingBytes() / Math.max(1, load.bytesPerSecond()) / noticeSeconds;
        double hurry = Math.clamp(waitNotices / HURRIED_WAIT_NOTICES - 1, 0, 1);
        double readSeconds = easySeconds - hurry * (easySeconds - neededSeconds);
        double spareSeconds = (1 - hurry)
                * Math.clamp(
                        (budgetBytes - load.heldBytes(readSeconds)) / Math.max(1, load.bytesPerSecond()),
                        0,
                        noticeSeconds);
        State worked = new State(
                clockNanos.getAsLong(),
                load,
                new Pace(readSeconds, longestSeconds, noticeSeconds, spareSeconds, load.mostReadBytes()),
                load.heldBytes(neededSeconds) + memory.reserveBytes(),
                load.heldBytes(readSeconds) + memory.reserveBytes() + (long) (spareSeconds * load.bytesPerSecond()));
        if (share > 1) {
            measureAhead(load, longestSeconds);
        }
        latest = worked;

        return worked;
    }
}
