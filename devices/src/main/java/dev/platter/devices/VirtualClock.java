package dev.platter.devices;

import java.util.PriorityQueue;
import java.util.Queue;

/** A clock that starts at 0 and moves only by being waited on. Actions run on the waiting thread, as it passes them. */
final class VirtualClock implements Clock {
    private record Action(long atNanos, long number, Runnable work) implements Comparable<Action> {
        @Override
        public int compareTo(Action other) {
            return atNanos != other.atNanos ? Long.compare(atNanos, other.atNanos) : Long.compare(number, other.number);
        }
    }

    private final Queue<Action> actions = new PriorityQueue<>();
    private volatile long nowNanos;
    private long scheduled;

    @Override
    public long nowNanos() {
        return nowNanos;
    }

    @Override
    public synchronized void waitUntil(long deadlineNanos) {
        while (skipToNextAction(deadlineNanos)) {
            // Each action may schedule another.
        }
        nowNanos = Math.max(nowNanos, deadlineNanos);
    }

    @Override
    public synchronized void schedule(long atNanos, Runnable action) {
        actions.add(new Action(atNanos, scheduled++, action));
    }

    @Override
    public synchronized boolean skipToNextAction(long deadlineNanos) {
        Action next = actions.peek();
        if (next == null || next.atNanos() > deadlineNanos) {
            return false;
        }
        actions.remove();
        nowNanos = Math.max(nowNanos, next.atNanos());
        next.work().run();
        return true;
    }
}
