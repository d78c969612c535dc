package dev.platter.controller.disks;

import dev.platter.controller.catalog.DiskEntry;
import dev.platter.controller.loop.Drive;
import dev.platter.devices.Clock;
import dev.platter.devices.profile.Profile;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;

/** Work on one disk's label or journal. It has a thread of its own, so that whoever wants it can stop waiting. */
public final class DiskCall<T> {
    /** A flush may have a drive's whole cache to write. */
    private static final int PATIENCE_STALLS = 4;
    /** Two transfers may be with the drive already. */
    private static final int PATIENCE_TRANSFERS = 3;

    private final long patienceNanos;
    private final AtomicLong progressNanos;
    private final CompletableFuture<T> result;

    /** The work runs its argument whenever the disk has answered. Transfers ahead of it are at most this long. */
    DiskCall(Clock clock, DiskEntry disk, long aheadBytes, Function<Runnable, T> work) {
        Profile profile = disk.profile();
        double transferMillis = profile.switchOffsetMillis()
                + profile.accessMillis(disk.geometry().dataEndByte(), aheadBytes);
        patienceNanos = PATIENCE_STALLS * Drive.STALL_NANOS + (long) (PATIENCE_TRANSFERS * 1e6 * transferMillis);
        AtomicLong progress = new AtomicLong(clock.nowNanos());
        progressNanos = progress;
        result = clock.startThread("metadata " + disk.number(), () -> work.apply(() -> progress.set(clock.nowNanos())));
    }

    public CompletableFuture<T> result() {
        return result;
    }

    /** How long the disk has owed an answer. */
    public long silentNanos(long nowNanos) {
        return result.isDone() ? 0 : nowNanos - progressNanos.get();
    }

    long patienceNanos() {
        return patienceNanos;
    }
}
