package dev.platter.devices;

import java.util.concurrent.atomic.AtomicLong;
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

    /** A clock that starts at 0 and moves only by being waited on. */
    static Clock virtual() {
        AtomicLong now = new AtomicLong();
        return new Clock() {
            @Override
            public long nowNanos() {
                return now.get();
            }

            @Override
            public void waitUntil(long deadlineNanos) {
                now.accumulateAndGet(deadlineNanos, Math::max);
            }
        };
    }
}
