package dev.platter.controller.repair;

import dev.platter.controller.store.DiskName;
import dev.platter.controller.store.Task;
import dev.platter.controller.store.TaskReport;
import dev.platter.controller.write.Mover;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;

/** How far a task has got, and what it has found. Any thread may look. */
public final class Progress {
    /** What is counted; {@link TaskReport} explains them. */
    public enum Count {
        BLOCKS_DONE,
        BLOCKS_TOTAL,
        /** Those of the blocks done that an earlier run did. */
        BLOCKS_RESUMED,
        FRAGMENTS_UNCHECKED,
        FRAGMENTS_REPAIRED,
        FRAGMENTS_MOVED,
        FRAGMENTS_DROPPED,
        FRAGMENTS_LEFT,
        BLOCKS_LOST,
        LABELS_HEALED,
        LABELS_LEFT,
        DISKS_LACKING,
        BYTES_READ,
        BYTES_WRITTEN
    }

    private final Map<Count, Long> counts = new ConcurrentHashMap<>();
    private volatile Optional<TaskReport.CopyChanges> copyChanges = Optional.empty();
    private final Map<Integer, TaskReport.DiskDamage> damageByDisk = new ConcurrentSkipListMap<>();
    private final Map<Integer, TaskReport.DiskDamage> uncheckedByDisk = new ConcurrentSkipListMap<>();
    private volatile Optional<TaskReport.Converted> conversion = Optional.empty();
    private volatile boolean stopped;

    public long get(Count count) {
        return counts.getOrDefault(count, 0L);
    }

    /** The total is an estimate, since titles come and go, so a task that has ended well has done just that many. */
    TaskReport report(long id, Task task, boolean running, Optional<String> error, double elapsedSeconds) {
        long done = get(Count.BLOCKS_DONE);
        long worked = done - get(Count.BLOCKS_RESUMED);
        Optional<Double> secondsLeft = Optional.of(
                        elapsedSeconds * Math.max(0, get(Count.BLOCKS_TOTAL) - done) / Math.max(1, worked))
                .filter(_ -> running && worked > 0 && done < get(Count.BLOCKS_TOTAL));
        return new TaskReport(
                id,
                task,
                running,
                error,
                done,
                running || error.isPresent() ? Math.max(done, get(Count.BLOCKS_TOTAL)) : done,
                get(Count.FRAGMENTS_REPAIRED),
                get(Count.FRAGMENTS_MOVED),
                get(Count.FRAGMENTS_DROPPED),
                get(Count.FRAGMENTS_LEFT),
                get(Count.BLOCKS_LOST),
                get(Count.LABELS_HEALED),
                get(Count.LABELS_LEFT) > 0,
                get(Count.DISKS_LACKING),
                get(Count.BYTES_READ),
                get(Count.BYTES_WRITTEN),
                damage(),
                get(Count.FRAGMENTS_UNCHECKED),
                List.copyOf(uncheckedByDisk.values()),
                secondsLeft,
                copyChanges,
                conversion);
    }

    /** By disk. */
    public List<TaskReport.DiskDamage> damage() {
        return List.copyOf(damageByDisk.values());
    }

    void countDamage(DiskName disk) {
        count(damageByDisk, disk, 1);
    }

    void countUnchecked(DiskName disk, long fragments) {
        count(uncheckedByDisk, disk, fragments);
        add(Count.FRAGMENTS_UNCHECKED, fragments);
    }

    void add(Count count, long amount) {
        counts.merge(count, amount, Long::sum);
    }

    void set(Count count, long amount) {
        counts.put(count, amount);
    }

    void add(Mover.Outcome outcome) {
        add(Count.FRAGMENTS_MOVED, outcome.fragmentsMoved());
        add(Count.FRAGMENTS_DROPPED, outcome.fragmentsDropped());
        add(Count.FRAGMENTS_LEFT, outcome.fragmentsLeft());
        add(Count.BLOCKS_LOST, outcome.blocksLost());
        add(Count.BYTES_READ, outcome.bytesRead());
        add(Count.BYTES_WRITTEN, outcome.bytesWritten());
    }

    /** The blocks that were found lost, and the fragments that could not be dealt with. */
    long troubles() {
        return get(Count.FRAGMENTS_LEFT) + get(Count.BLOCKS_LOST);
    }

    void conclude(TaskReport.CopyChanges changes) {
        copyChanges = Optional.of(changes);
    }

    void note(TaskReport.Converted soFar) {
        conversion = Optional.of(soFar);
    }

    void stop() {
        stopped = true;
    }

    void requireNotStopped() {
        if (stopped) {
            throw new CancellationException("the task was stopped");
        }
    }

    private static void count(Map<Integer, TaskReport.DiskDamage> byDisk, DiskName disk, long fragments) {
        byDisk.merge(
                disk.number(),
                new TaskReport.DiskDamage(disk, fragments),
                (before, _) -> new TaskReport.DiskDamage(disk, before.fragments() + fragments));
    }
}
