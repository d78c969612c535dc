package dev.platter.controller.loop;

import dev.platter.controller.coding.Slot;
import dev.platter.devices.PlatterException;
import dev.platter.devices.QueuedTransfer;
import dev.platter.devices.Transfer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One transfer, the attempt that it is part of, and the period that waits for it. */
final class Step {
    /** What a disk's thread tells the loop's. */
    record Ended(
            Step step,
            long atNanos,
            long busyNanos,
            @Nullable PlatterException failure) {}

    private final Slot slot;
    private final Attempt attempt;
    private final QueuedTransfer queued;
    private double expectedMillis;
    private double profileMillis;
    private @Nullable Round round;

    Step(Transfer transfer, Slot slot, Attempt attempt, Consumer<Ended> onEnd) {
        this.slot = slot;
        this.attempt = attempt;
        this.queued = new QueuedTransfer(
                transfer, (atNanos, busyNanos, failure) -> onEnd.accept(new Ended(this, atNanos, busyNanos, failure)));
    }

    Transfer transfer() {
        return queued.transfer();
    }

    QueuedTransfer queued() {
        return queued;
    }

    Slot slot() {
        return slot;
    }

    Attempt attempt() {
        return attempt;
    }

    /** What it should add to its disk's work. */
    double expectedMillis() {
        return expectedMillis;
    }

    /** The period that waits for it, if one still does. */
    @Nullable
    Round round() {
        return round;
    }

    /** The same on a disk that keeps to its profile. */
    double profileMillis() {
        return profileMillis;
    }

    void send(@Nullable Round waiting, double millis, double slowness) {
        profileMillis = millis / slowness;
        expectedMillis = millis;
        round = waiting;
        if (waiting != null) {
            waiting.addStep();
        }
    }

    /** Lets its period end without it. */
    void detach(long nowNanos) {
        if (round != null) {
            round.removeStep(nowNanos);
            round = null;
        }
    }
}
