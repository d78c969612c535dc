package dev.platter.controller.disks;

import dev.platter.controller.loop.Drive;
import dev.platter.devices.Clock;
import dev.platter.devices.Device;
import dev.platter.devices.Parallel;
import dev.platter.devices.PlatterException;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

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

    /** Does work on a disk that nothing can stand in for, and fails if the disk hangs. */
    public static <T> T awaitUnlessHung(Clock clock, String deviceName, Supplier<T> work) {
        long startNanos = clock.nowNanos();
        CompletableFuture<T> result = clock.startThread("call " + deviceName, work);
        awaitUntil(clock, List.of(result), () -> clock.nowNanos() - startNanos > Drive.HUNG_NANOS);
        if (!result.isDone()) {
            throw new PlatterException(deviceName + " has not answered for a minute; check the disk, or leave it out.");
        }
        return Parallel.await(result);
    }

    /** The device as one on which no transfer is waited for once the disk counts as hung. */
    public static Device unlessHung(Device device, Clock clock) {
        return MetadataDevice.withDeadline(device, clock);
    }

    /** Waits until all have ended, or there is reason to give up. */
    public static void awaitUntil(Clock clock, List<? extends CompletableFuture<?>> results, BooleanSupplier givesUp) {
        BlockingQueue<Boolean> endings = new LinkedBlockingQueue<>();
        for (CompletableFuture<?> result : results) {
            var _ = result.whenComplete((_, _) -> endings.add(true));
        }
        try {
            while (!results.stream().allMatch(CompletableFuture::isDone) && !givesUp.getAsBoolean()) {
                var _ = clock.poll(endings, WATCH_NANOS);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new PlatterException("The wait for the disks was interrupted.", e);
        }
    }

    /** Waits until each call has ended or is overdue. With no working disks to stand in, only one that hangs is. */
    static void awaitAll(Clock clock, List<? extends DiskCall<?>> calls, int workingDisks) {
        Deadlines deadlines = new Deadlines(clock.nowNanos());
        awaitUntil(clock, calls.stream().map(DiskCall::result).toList(), () -> {
            List<? extends DiskCall<?>> open =
                    calls.stream().filter(call -> !call.result().isDone()).toList();
            return deadlines.overdue(open, workingDisks, clock.nowNanos()).size() == open.size();
        });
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
