package dev.platter.controller.store.local;

import dev.platter.controller.loop.Drive;
import dev.platter.controller.loop.EndedTransfer;
import dev.platter.controller.loop.Period;
import dev.platter.controller.store.RecentPeriods;
import dev.platter.devices.label.Superblock;
import dev.platter.devices.profile.Profile;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What the daemon's loop has done: running totals, and a sample of the latest periods. */
final class Activity {
    private static final int RECENT_PERIODS = 240;
    /** Fast disks run thousands of periods a second, and a lower bound is not worth working out for each. */
    private static final long SAMPLE_NANOS = 50_000_000;

    record Totals(long periods, long blocksRead, long badReads, long hiccups, List<Long> readsByZone) {}

    private final Supplier<List<Drive>> drives;
    private final List<Daemon.PeriodListener> listeners = new CopyOnWriteArrayList<>();
    private final Deque<RecentPeriods.Sample> recent = new ArrayDeque<>();
    private final long[] readsByZone = new long[Profile.MAX_ZONES];
    private final long[] busyNanos = new long[Superblock.MAX_DISKS];
    private final LongAdder hiccups = new LongAdder();
    private long periods;
    private long blocksRead;
    private long badReads;
    private long sampledNanos = System.nanoTime() - SAMPLE_NANOS;

    Activity(Supplier<List<Drive>> drives) {
        this.drives = drives;
    }

    void listen(Daemon.PeriodListener listener) {
        listeners.add(listener);
    }

    void hiccup() {
        hiccups.increment();
    }

    /** From the loop's thread. */
    void add(Period period) {
        boolean sampled = System.nanoTime() - sampledNanos >= SAMPLE_NANOS;
        sampledNanos = sampled ? System.nanoTime() : sampledNanos;
        double predictedMillis = sampled ? period.prediction().meanMillis() : Double.NaN;
        listeners.forEach(listener ->
                listener.ended(period.elapsedNanos() / 1e9, period.solveNanos() / 1e9, predictedMillis / 1e3));
        count(
                period,
                sampled
                        ? new RecentPeriods.Sample(
                                System.currentTimeMillis(),
                                period.plan().batch().requests().size(),
                                period.elapsedMillis(),
                                predictedMillis,
                                period.lowerBoundMillis(),
                                period.solveNanos() / 1000)
                        : null);
    }

    synchronized Totals totals() {
        int zones = drives.get().stream()
                .mapToInt(drive -> drive.profile().zones().size())
                .max()
                .orElse(1);
        return new Totals(
                periods,
                blocksRead,
                badReads,
                hiccups.sum(),
                Arrays.stream(readsByZone, 0, zones).boxed().toList());
    }

    /** By disk. */
    synchronized List<Double> busySeconds() {
        return Arrays.stream(busyNanos, 0, drives.get().size())
                .mapToObj(nanos -> nanos / 1e9)
                .toList();
    }

    synchronized List<RecentPeriods.Sample> recent() {
        return List.copyOf(recent);
    }

    private synchronized void count(Period period, RecentPeriods.@Nullable Sample sample) {
        List<Drive> disks = drives.get();
        periods++;
        blocksRead += period.blocksRead();
        badReads += period.badReads();
        for (int disk = 0; disk < period.busyNanos().size(); disk++) {
            busyNanos[disk] += Math.max(0, period.busyNanos().get(disk));
        }
        for (EndedTransfer transfer : period.transfers()) {
            readsByZone[disks.get(transfer.disk()).profile().zoneAt(transfer.offsetBytes())] +=
                    transfer.isWrite() ? 0 : 1;
        }
        if (sample != null) {
            recent.addLast(sample);
        }
        if (recent.size() > RECENT_PERIODS) {
            recent.removeFirst();
        }
    }
}
