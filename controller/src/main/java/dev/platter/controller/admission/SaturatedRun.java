package dev.platter.controller.admission;

import static java.util.Objects.requireNonNull;

import dev.platter.controller.buffers.BufferPool;
import dev.platter.controller.coding.BlockPart;
import dev.platter.controller.coding.Slot;
import dev.platter.controller.coding.StoredBlock;
import dev.platter.controller.loop.Deadline;
import dev.platter.controller.loop.Drive;
import dev.platter.controller.loop.Lane;
import dev.platter.controller.loop.LoopOptions;
import dev.platter.controller.loop.PeriodLoop;
import dev.platter.controller.plugin.Planner;
import dev.platter.devices.Clock;
import dev.platter.devices.Device;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds how fast disks can serve a load, by running the real loop and a real retrieval on simulated copies of them. */
final class SaturatedRun {
    /** Enough for a mean that is good to about 1%. */
    private static final int LEAST_READS = 1500;

    private static final int MOST_FRAGMENTS = 40_000;
    private static final int MOST_STREAMS_A_DISK = 64;

    /** As many reads wait as are at the disks, as they do near the limit. */
    private static final double BACKLOGS_OUTSTANDING = 2;

    private static final int MOST_FRUITLESS_PERIODS = 100;

    private final List<Drive> drives;
    private final StreamLoad load;
    private final double readSeconds;
    private final RandomGenerator random;
    private final Clock clock = Clock.virtual();

    /** By the reads a second that they and all before them make. */
    private final NavigableMap<Double, StreamLoad.Sort> sorts = new TreeMap<>();

    private final Map<String, List<StoredBlock>> blocksByKind = new HashMap<>();
    private final long leastCapacityBytes;
    private long arrivals;
    private long arrivedBytes;

    SaturatedRun(List<Drive> drives, BlockSamples samples, StreamLoad load, double readSeconds, long seed) {
        this.drives = drives.stream().map(Drive::simulated).toList();
        this.load = load;
        this.readSeconds = readSeconds;
        random = new SplittableRandom(seed);
        leastCapacityBytes = drives.stream()
                .filter(Drive::isLive)
                .mapToLong(drive -> drive.profile().capacityBytes())
                .min()
                .orElse(0);
        load.groups().forEach((sort, group) -> {
            List<StoredBlock> blocks = blocksByKind.computeIfAbsent(
                    sort.kind(),
                    kind -> samples.of(kind).stream()
                            .map(BlockPart::block)
                            .filter(this::isReadable)
                            .toList());
            if (!blocks.isEmpty()) {
                sorts.put(
                        (sorts.isEmpty() ? 0 : sorts.lastKey())
                                + group.bytesPerSecond() / load.readBytes(sort, readSeconds),
                        sort);
            }
        });
    }

    /** The time that all disks together take for each byte. It is infinite if the retrieval will not read. */
    double secondsPerByte(Planner planner) {
        if (sorts.isEmpty()) {
            return 0;
        }
        int fragments = sorts.values().stream()
                .mapToInt(sort -> load.wholeReadShare(sort, readSeconds) > 0.5
                        ? sort.cuts().layout().need()
                        : 1)
                .max()
                .orElseThrow();
        int streams = streamCount();
        try (BufferPool pool = new BufferPool();
                PeriodLoop loop = new PeriodLoop(drives, clock, pool, planner, LoopOptions.THESIS.withOverlap(true))) {
            IntStream.range(0, streams).forEach(_ -> ask(loop.openLane(1, Lane.Service.DEADLINES)));
            if (!runUntil(loop, streams)) {
                return Double.POSITIVE_INFINITY;
            }
            long startNanos = clock.nowNanos();
            long startBytes = arrivedBytes;
            return runUntil(
                            loop,
                            arrivals
                                    + Math.max(
                                            2 * streams,
                                            Math.min(
                                                    LEAST_READS / fragments + 4 * streams, MOST_FRAGMENTS / fragments)))
                    ? (clock.nowNanos() - startNanos) / 1e9 / (arrivedBytes - startBytes)
                    : Double.POSITIVE_INFINITY;
        }
    }

    private boolean runUntil(PeriodLoop loop, long wantedArrivals) {
        int fruitless = 0;
        while (arrivals < wantedArrivals && fruitless < MOST_FRUITLESS_PERIODS) {
            boolean endedOne = loop.advance(Long.MAX_VALUE).isPresent();
            fruitless = !loop.isIdle() ? 0 : endedOne ? fruitless + 1 : MOST_FRUITLESS_PERIODS;
        }
        return arrivals >= wantedArrivals;
    }

    private int streamCount() {
        double readMillis = Stream.generate(this::draw)
                .limit(MOST_STREAMS_A_DISK)
                .mapToDouble(part -> {
                    Slot slot = part.block().slots().getFirst();
                    return (part.isWhole() ? part.block().need() : 1)
                            * drives.get(slot.disk()).profile().accessMillis(slot.offsetBytes(), part.rangeBytes());
                })
                .average()
                .orElseThrow();
        double perDisk = BACKLOGS_OUTSTANDING * Deadline.BACKLOG_SHARE * 1e3 * load.noticeSeconds() / readMillis;
        return (int)
                Math.max(2, drives.stream().filter(Drive::isLive).count() * Math.min(MOST_STREAMS_A_DISK, perDisk));
    }

    private void ask(Lane lane) {
        BlockPart part = draw();
        long noticeNanos = (long) (1e9 * load.noticeSeconds());
        var _ = lane.read(part, new Deadline(2 * noticeNanos, false, noticeNanos))
                .thenAccept(bytes -> {
                    bytes.close();
                    arrivals++;
                    arrivedBytes += part.lengthBytes();
                    ask(lane);
                });
    }

    /** A sampled block stands for a full one, so where it would reach past a disk's end it is moved back. */
    private BlockPart draw() {
        StreamLoad.Sort sort = requireNonNull(sorts.ceilingEntry(random.nextDouble() * sorts.lastKey()))
                .getValue();
        List<StoredBlock> blocks = requireNonNull(blocksByKind.get(sort.kind()));
        StoredBlock sampled = blocks.get(random.nextInt(blocks.size()));
        int lengthBytes = (int) Math.min(sampled.lengthBytes(), sampled.need() * (leastCapacityBytes / 2));
        int fragmentBytes = StoredBlock.fragmentBytes(lengthBytes, sampled.need());
        List<Slot> slots = sampled.slots().stream()
                .filter(slot -> drives.get(slot.disk()).isLive())
                .map(slot -> {
                    long lastByte = drives.get(slot.disk()).profile().capacityBytes() - fragmentBytes;
                    return new Slot(
                            slot.fragment(),
                            slot.disk(),
                            Math.min(slot.offsetBytes(), lastByte - lastByte % Device.ALIGNMENT_BYTES));
                })
                .toList();
        StoredBlock block = new StoredBlock(
                sampled.title(), sampled.index(), lengthBytes, 0, sampled.need(), sampled.fragmentCount(), slots);
        double wholeShare = load.wholeReadShare(sort, readSeconds);
        if (sort.cuts().isWhole() || (wholeShare > 0 && random.nextDouble() < wholeShare)) {
            return BlockPart.whole(block);
        }
        int readBytes = (int) Math.min(fragmentBytes, Device.alignUp((long) load.readBytes(sort, readSeconds)));
        int fromByte = random.nextInt(block.need()) * fragmentBytes
                + Device.ALIGNMENT_BYTES * random.nextInt((fragmentBytes - readBytes) / Device.ALIGNMENT_BYTES + 1);
        return new BlockPart(block, fromByte, fromByte + readBytes);
    }

    /** A block that is lost costs no time. */
    private boolean isReadable(StoredBlock block) {
        return block.slots().stream()
                        .filter(slot -> drives.get(slot.disk()).isLive())
                        .count()
                >= block.need();
    }
}
