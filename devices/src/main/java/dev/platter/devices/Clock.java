package dev.platter.devices;

import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A source of time that can be waited on. An array starts its threads and makes its timed waits here, so a test's clock
 * can decide how they interleave.
 */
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

    /** The next item, or null if none comes in this long. */
    default <T> @Nullable T poll(BlockingQueue<T> items, long timeoutNanos) throws InterruptedException {
        return items.poll(timeoutNanos, TimeUnit.NANOSECONDS);
    }

    /** Does the work on a thread of its own, which does not keep the process alive. */
    default <T> CompletableFuture<T> startThread(String name, Supplier<T> work) {
        return Parallel.start(name, work);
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
