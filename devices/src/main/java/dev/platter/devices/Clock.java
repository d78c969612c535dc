package dev.platter.devices;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/** A source of time that can be waited on. */
public interface Clock {
    /** The machine's monotonic clock. */
    Clock SYSTEM = new Clock() {
        @Override
        public long nowNanos() {
            return System.nanoTime();
        }

        @Override
        public void waitUntil(long deadlineNanos) {
            while (deadlineNanos - nowNanos() > 0 && !Thread.currentThread().isInterrupted()) {
                LockSupport.parkNanos(deadlineNanos - nowNanos());
            }
        }
    };

    long nowNanos();

    /** Returns at once if the deadline has passed. */
    void waitUntil(long deadlineNanos);

    /** Runs the action at that time. */
    default void schedule(long atNanos, Runnable action) {
        CompletableFuture.delayedExecutor(atNanos - nowNanos(), TimeUnit.NANOSECONDS)
                .execute(action);
    }

    /** A virtual clock moves to its next action and runs it, if one is due by the deadline. Tells whether it did. */
    default boolean skipToNextAction(long deadlineNanos) {
        return false;
    }

    /** A clock that starts at 0 and moves only by being waited on. */
    static Clock virtual() {
        return new VirtualClock();
    }
}
