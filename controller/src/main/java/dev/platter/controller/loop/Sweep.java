package dev.platter.controller.loop;

import dev.platter.devices.Device;
import dev.platter.devices.PlatterException;
import java.util.BitSet;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The transfers that one disk was given together, and how far it has got with them. */
final class Sweep {
    /** What a disk's thread tells the loop's. */
    sealed interface Event {
        long atNanos();
    }

    record StepEnded(
            long atNanos,
            long busyNanos,
            Sweep sweep,
            int index,
            @Nullable PlatterException failure) implements Event {}

    record SweepEnded(long atNanos, Sweep sweep) implements Event {}

    /** Nothing happened on a disk, but a lane has changed. */
    record News(long atNanos) implements Event {}

    private static final class Cancelled extends RuntimeException {}

    private final int disk;
    private final List<Step> steps;
    private final BitSet counted = new BitSet();
    private @Nullable Round round;
    private volatile boolean cancelled;

    Sweep(int disk, List<Step> steps, @Nullable Round round) {
        this.disk = disk;
        this.steps = steps;
        this.round = round;
        if (round != null) {
            round.countSweep(+1);
        }
    }

    int disk() {
        return disk;
    }

    /** The period that waits for this sweep, if one still does. */
    @Nullable
    Round round() {
        return round;
    }

    /** Lets its period end without it. */
    void detach() {
        if (round != null) {
            round.countSweep(-1);
            round = null;
        }
    }

    /** Skips the transfers that have not begun. */
    void cancel() {
        cancelled = true;
    }

    boolean hasBegun() {
        return !counted.isEmpty();
    }

    int stepsLeft() {
        return steps.size() - counted.cardinality();
    }

    Stream<Step> remaining() {
        return IntStream.range(0, steps.size())
                .filter(index -> !counted.get(index))
                .mapToObj(steps::get);
    }

    Step countIn(int index) {
        counted.set(index);
        return steps.get(index);
    }

    /** On the disk's thread: makes the transfers, and reports every one of them whatever happens. Returns its end. */
    long make(Device device, long startNanos, Consumer<Event> events) {
        BitSet reported = new BitSet();
        long[] lastNanos = {0};
        try {
            if (cancelled) {
                throw new Cancelled();
            }
            device.sweep(steps.stream().map(Step::transfer).toList(), (index, nanos, failure) -> {
                reported.set(index);
                events.accept(new StepEnded(startNanos + nanos, nanos - lastNanos[0], this, index, failure));
                lastNanos[0] = nanos;
                if (cancelled) {
                    throw new Cancelled();
                }
            });
        } catch (RuntimeException | Error e) {
            PlatterException failure =
                    new PlatterException(device.name() + " failed in the middle of a sweep: " + e.getMessage(), e);
            IntStream.range(0, steps.size())
                    .filter(index -> !reported.get(index))
                    .forEach(index -> events.accept(new StepEnded(startNanos + lastNanos[0], 0, this, index, failure)));
        }
        events.accept(new SweepEnded(startNanos + lastNanos[0], this));
        return startNanos + lastNanos[0];
    }
}
