package dev.platter.controller.loop;

import static java.util.Objects.requireNonNull;

import dev.platter.controller.coding.BlockPart;
import dev.platter.controller.coding.Slot;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Queue;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.LongConsumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;

/**
 * Chooses a period's jobs while streams with deadlines are open. The disks are given only a short backlog, so that what
 * is due first is always served soon. In order, they get: reads that are nearly late, starts, other reads that are due,
 * the first reads of best effort, and then reading ahead and best effort by turns.
 */
final class DeadlineIntake {
    /** A read with less than this share of the notice left goes before any start. */
    private static final double PRESSING_SHARE = 0.6;

    /** A start that has waited for this many times the notice waits no longer. Admission limits how many there can be. */
    private static final double START_PATIENCE_NOTICES = 4;

    /** These are shares of the usual backlog, up to which such jobs are added. */
    private static final double START_FILL = 1.5;

    private static final double SPARE_FILL = 0.5;

    /** How many reads a disk may be passed over before the search for one that suits an emptier disk ends. */
    private static final int SKIPS_A_DISK = 16;

    /**
     * What a period is to do.
     *
     * @param jobs in the order of their claim on the disks; those from {@code firstOptional} on only fill spare time
     * @param passedMillis by disk, the reads that are due sooner than some of these and still wait. A retrieval must see them as load, or it could not relieve a disk that has fallen behind
     */
    @SuppressWarnings("ArrayRecordComponent")
    record Choice(List<Job> jobs, int firstOptional, double[] passedMillis) {}

    private final List<Drive> drives;
    private final RebuildingReads rebuilding;
    private final Queue<BlockRead> arrived = new ConcurrentLinkedQueue<>();
    private final Queue<Lane> closedLanes = new ConcurrentLinkedQueue<>();
    private final Set<Lane> lanes = ConcurrentHashMap.newKeySet();
    private final Deque<BlockRead> starts = new ArrayDeque<>();

    /** By deadline. A job stays until it is seen to have left its lane. */
    private final NavigableMap<Long, BlockRead> running = new TreeMap<>();

    private volatile long noticeNanos = 1_000_000_000;

    private boolean bestEffortGoesFirst;

    DeadlineIntake(List<Drive> drives, RebuildingReads rebuilding) {
        this.rebuilding = rebuilding;
        this.drives = drives;
    }

    void add(Lane lane) {
        lanes.add(lane);
        lane.whenClosed(() -> {
            closedLanes.add(lane);
            lanes.remove(lane);
        });
    }

    /** From any thread. */
    void add(BlockRead read, Deadline deadline) {
        noticeNanos = deadline.noticeNanos();
        arrived.add(read);
    }

    boolean isActive() {
        return !lanes.isEmpty();
    }

    /** How much work a disk may have waiting. */
    double backlogLimitMillis() {
        return Deadline.BACKLOG_SHARE * noticeNanos / 1e6;
    }

    /** For how long later transfers may pass one at its disk. That at most doubles its wait there. */
    long passableNanos() {
        return (long) (Deadline.BACKLOG_SHARE * noticeNanos);
    }

    void closeAll(RuntimeException reason) {
        lanes.forEach(lane -> lane.close(reason));
    }

    /** Tells of each lane that was closed. */
    void dropClosed(LongConsumer streamEnded) {
        for (Lane lane = closedLanes.poll(); lane != null; lane = closedLanes.poll()) {
            streamEnded.accept(lane.id());
        }
        if (!isActive()) {
            arrived.removeIf(BlockRead::isClaimed);
            starts.clear();
            running.clear();
        }
    }

    /** The jobs stay in their lanes until they are sent. Those of best effort come in the order of their turns. */
    Choice choose(long nowNanos, double[] backlogMillis, List<Job> bestEffort) {
        sortArrivals();
        long pressingNanos = nowNanos + (long) (PRESSING_SHARE * noticeNanos);
        long optionalNanos = nowNanos + (long) (Deadline.OPTIONAL_FROM_NOTICES * noticeNanos);
        Filling filling = new Filling(backlogMillis);

        long overdueNanos = nowNanos - (long) (START_PATIENCE_NOTICES * noticeNanos);

        List<BlockRead> overdue = starts.stream()
                .takeWhile(read -> read.dueNanos() < overdueNanos)
                .toList();
        filling.offer(overdue, 1);
        boolean pressed = !filling.offer(running.headMap(pressingNanos).values(), 1);
        filling.offer(starts.stream().skip(overdue.size()).toList(), pressed ? 1 : START_FILL);
        filling.offer(running.subMap(pressingNanos, optionalNanos).values(), 1);
        Map<Boolean, List<Job>> byAwaited = bestEffort.stream()
                .collect(Collectors.partitioningBy(job -> job instanceof BlockRead read && read.isAwaitedStart()));
        filling.offer(requireNonNull(byAwaited.get(true)), 1);
        int firstOptional = filling.jobs.size();
        List<Collection<? extends Job>> spare =
                List.of(running.tailMap(optionalNanos).values(), requireNonNull(byAwaited.get(false)));
        (bestEffortGoesFirst ? spare.reversed() : spare).forEach(jobs -> filling.offer(jobs, SPARE_FILL));
        if (filling.jobs.size() > firstOptional) {
            bestEffortGoesFirst = filling.jobs.get(firstOptional).lane().hasDeadlines();
        }

        return new Choice(filling.jobs, firstOptional, filling.passedMillis);
    }

    private void sortArrivals() {
        starts.removeIf(BlockRead::isClaimed);
        running.values().removeIf(BlockRead::isClaimed);
        for (BlockRead read = arrived.poll(); read != null; read = arrived.poll()) {
            if (read.isAwaitedStart()) {
                starts.addLast(read);
                continue;
            }
            long dueNanos = read.dueNanos();
            while (running.putIfAbsent(dueNanos, read) != null) {
                dueNanos++;
            }
        }
    }

    /** The jobs taken so far, and the work that the disks should then have. The retrieval has the last word on that. */
    private final class Filling {
        private final List<Job> jobs = new ArrayList<>();
        private final double[] backlogMillis;

        private final double[] skippedMillis = new double[drives.size()];
        private double[] passedMillis = new double[drives.size()];

        Filling(double[] backlogMillis) {
            this.backlogMillis = backlogMillis.clone();
        }

        /** Takes those that fit, and tells whether all did. A lane's later jobs do not pass its earlier ones. */
        boolean offer(Collection<? extends Job> waiting, double fill) {
            Set<Lane> passedOver = new HashSet<>();
            int skips = 0;
            for (Job job : waiting) {
                if (skips == SKIPS_A_DISK * drives.size()) {
                    break;
                }

                if (passedOver.contains(job.lane()) || !take(job, fill * backlogLimitMillis())) {
                    passedOver.add(job.lane());
                    skips++;
                }
            }
            return skips == 0;
        }

        /** A read fits if the emptiest disks that it could come from have room. */
        private boolean take(Job job, double limitMillis) {
            if (job instanceof BlockRead read) {
                rebuilding.consider(read, disk -> backlogMillis[disk] + skippedMillis[disk]);
            }
            BlockPart part = job.part();
            List<Slot> slots = new ArrayList<>(
                    job instanceof BlockRead read
                            ? read.sources(drives)
                            : part.block().slots());
            int need = job instanceof BlockRead
                    ? Math.min(slots.size(), part.block().need())
                    : slots.size();
            ToDoubleFunction<Slot> roomMillis = slot -> limitMillis - backlogMillis[slot.disk()];
            slots.sort(Comparator.comparingDouble(roomMillis).reversed());
            if (need > 0
                    && slots.subList(0, need).stream().mapToDouble(roomMillis).sum() <= 0) {
                slots.sort(Comparator.comparingDouble(slot -> backlogMillis[slot.disk()] + skippedMillis[slot.disk()]));
                slots.subList(0, need)
                        .forEach(slot ->
                                skippedMillis[slot.disk()] += job.lane().hasDeadlines() ? accessMillis(part, slot) : 0);
                return false;
            }
            if (job instanceof FixedJob
                    && slots.stream().anyMatch(slot -> backlogMillis[slot.disk()] > backlogLimitMillis())) {
                return false;
            }
            slots.subList(0, need).forEach(slot -> backlogMillis[slot.disk()] += accessMillis(part, slot));
            passedMillis = Arrays.equals(passedMillis, skippedMillis) ? passedMillis : skippedMillis.clone();
            return jobs.add(job);
        }

        private double accessMillis(BlockPart part, Slot slot) {
            return drives.get(slot.disk()).accessMillis(part, slot);
        }
    }
}
