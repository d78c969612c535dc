package dev.platter.controller.disks;

import dev.platter.controller.loop.Drive;
import dev.platter.devices.Clock;
import dev.platter.devices.PlatterException;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;

/**
 * Decides which calls are no longer waited for. While most disks are silent together, the host is at fault or they are
 * waking up, and none is blamed until it counts as hung.
 */
public final class Deadlines {
    /** How often they should be looked at. */
    public static final long WATCH_NANOS = 50_000_000;

    private long excusedUntilNanos;

    public Deadlines(long nowNanos) {
        excusedUntilNanos = nowNanos;
    }

    /** Waits until each call has ended or is overdue. */
    static void awaitAll(Clock clock, List<? extends DiskCall<?>> calls, int workingDisks) {
        BlockingQueue<Boolean> endings = new LinkedBlockingQueue<>();
        for (DiskCall<?> call : calls) {
            var _ = call.result().whenComplete((_, _) -> endings.add(true));
        }
        Deadlines deadlines = new Deadlines(clock.nowNanos());
        try {
            while (true) {
                List<? extends DiskCall<?>> open =
                        calls.stream().filter(call -> !call.result().isDone()).toList();
                if (deadlines.overdue(open, workingDisks, clock.nowNanos()).size() == open.size()) {
                    return;
                }
                var _ = clock.poll(endings, WATCH_NANOS);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new PlatterException("The wait for the disks was interrupted.", e);
        }
    }

    /** Those of the working disks' calls that have had their time. */
    public List<? extends DiskCall<?>> overdue(List<? extends DiskCall<?>> calls, int workingDisks, long nowNanos) {
        long quiet = calls.stream()
                .filter(call -> call.silentNanos(nowNanos) > Drive.STALL_NANOS)
                .count();
        if (2 * quiet > workingDisks) {
            excusedUntilNanos = nowNanos;
        }
        return calls.stream()
                .filter(call -> call.silentNanos(nowNanos) > Drive.HUNG_NANOS
                        || Math.min(call.silentNanos(nowNanos), nowNanos - excusedUntilNanos) > call.patienceNanos())
                .toList();
    }
}
