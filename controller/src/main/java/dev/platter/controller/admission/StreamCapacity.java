package dev.platter.controller.admission;

import dev.platter.controller.coding.BlockPart;
import dev.platter.controller.coding.Slot;
import dev.platter.controller.loop.Drive;
import dev.platter.controller.plugin.PlannerSource;
import dev.platter.devices.profile.Mechanics;
import dev.platter.devices.profile.Profile;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Tells what share of the disks' time streams with deadlines take. The time for a byte is measured by simulation for a
 * mix of streams, at read lengths that halve. It then holds for any number of streams in that mix, and bounds others.
 */
public final class StreamCapacity {
    /** Streams may take this share of the time. The rest is for starts, bursts and the model's error. */
    public static final double USABLE_SHARE = 0.93;

    /** Streams outside the measured mix are taken to be like it while they could take no more than this share. */
    private static final double NEGLIGIBLE_SHARE = 0.03;

    /** What has been measured for one mix. Step 0 has its longest reads. */
    private record Curve(List<Object> circumstances, StreamLoad mix, NavigableMap<Integer, Double> secondsPerByte) {
        double stepOf(double readSeconds) {
            return Math.max(0, Math.log(mix.longestSeconds() / readSeconds) / Math.log(2));
        }

        /** The time is linear in the number of reads. Beyond what is known, all of it is taken to grow with that number. */
        double at(double readSeconds) {
            double step = stepOf(readSeconds);
            Map.Entry<Integer, Double> longer = secondsPerByte.floorEntry((int) step);
            Map.Entry<Integer, Double> shorter = secondsPerByte.ceilingEntry((int) Math.ceil(step));
            if (longer == null || longer.equals(shorter)) {
                return shorter == null ? Double.POSITIVE_INFINITY : shorter.getValue();
            }
            double moreReads = Math.pow(2, step - longer.getKey());
            if (shorter == null
                    || shorter.getValue().isInfinite()
                    || longer.getValue().isInfinite()) {
                return longer.getValue() * moreReads;
            }
            return longer.getValue()
                    + (shorter.getValue() - longer.getValue())
                            * (moreReads - 1)
                            / (Math.pow(2, shorter.getKey() - longer.getKey()) - 1);
        }
    }

    /** The most that a read costs on the slowest disk, and for each kind the largest share of its blocks that one disk has. */
    private record WorstCase(
            List<Object> circumstances,
            double switchSeconds,
            double secondsPerByte,
            Map<String, Double> diskShares,
            int disksOut) {}

    private final Supplier<List<Drive>> drives;
    private final BlockSamples samples;
    private final PlannerSource planners;
    private final long seed;
    private final ReentrantLock measuring = new ReentrantLock();
    private volatile @Nullable Curve curve;
    private volatile @Nullable WorstCase worstCase;

    public StreamCapacity(Supplier<List<Drive>> drives, BlockSamples samples, PlannerSource planners, long seed) {
        this.drives = drives;
        this.samples = samples;
        this.planners = planners;
        this.seed = seed;
    }

    /** The share, for reads that play this long. It simulates what it does not know yet. */
    public double measure(StreamLoad load, double readSeconds) {
        measuring.lock();
        try {
            List<Object> now = circumstances();
            Curve known = curve;
            if (known == null
                    || !known.circumstances().equals(now)
                    || outsideShare(worstCase(), load, known.mix(), readSeconds) > NEGLIGIBLE_SHARE) {
                known = new Curve(now, load, new TreeMap<>());
            }
            NavigableMap<Integer, Double> points = new TreeMap<>(known.secondsPerByte());
            StreamLoad mix = known.mix();
            double step = known.stepOf(readSeconds);
            Stream.of((int) step, (int) Math.ceil(step))
                    .forEach(each ->
                            points.computeIfAbsent(each, _ -> simulate(mix, mix.longestSeconds() / Math.pow(2, each))));
            Curve measured = new Curve(now, mix, points);
            curve = measured;
            return load.bytesPerSecond() * measured.at(readSeconds);
        } finally {
            measuring.unlock();
        }
    }

    /** By the length of the reads, a share that is not exceeded. It is quick, and is the measured one where there is one. */
    DoubleUnaryOperator bounds(StreamLoad load) {
        WorstCase worst = worstCase();
        Curve known = curve;
        if (known == null || load.groups().isEmpty() || !known.circumstances().equals(worst.circumstances())) {
            return readSeconds -> outsideShare(worst, load, null, readSeconds);
        }
        return readSeconds -> {
            double outsideShare = outsideShare(worst, load, known.mix(), readSeconds);
            double share = load.bytesPerSecond() * known.at(readSeconds);
            return Math.min(
                    outsideShare(worst, load, null, readSeconds),
                    share + (outsideShare <= NEGLIGIBLE_SHARE ? 0 : outsideShare));
        };
    }

    /** For these disks and blocks under another retrieval. */
    StreamCapacity under(PlannerSource retrieval) {
        return new StreamCapacity(drives, samples, retrieval, seed);
    }

    List<Profile> liveProfiles() {
        return drives.get().stream().filter(Drive::isLive).map(Drive::profile).toList();
    }

    private double simulate(StreamLoad mix, double readSeconds) {

        double[] secondsPerByte = new double[1];
        planners.tryOut(planner -> {
            secondsPerByte[0] = new SaturatedRun(drives.get(), samples, mix, readSeconds, seed).secondsPerByte(planner);
            return true;
        });
        return secondsPerByte[0];
    }

    private List<Object> circumstances() {
        return List.of(
                planners.version(),
                samples.version(),
                drives.get().stream()
                        .map(drive -> drive.isLive() ? drive.slowness() : 0)
                        .toList());
    }

    /** The most that the streams can take by which the load exceeds an equally fast one of that mix. */
    private double outsideShare(WorstCase worst, StreamLoad load, @Nullable StreamLoad mix, double readSeconds) {
        double scale = mix == null ? 0 : load.bytesPerSecond() / mix.bytesPerSecond();
        double share = 0;
        for (Map.Entry<StreamLoad.Sort, StreamLoad.Group> each : load.groups().entrySet()) {
            StreamLoad.Sort sort = each.getKey();
            StreamLoad.Group inMix = mix == null ? null : mix.groups().get(sort);
            double bytesPerSecond =
                    each.getValue().bytesPerSecond() - (inMix == null ? 0 : scale * inMix.bytesPerSecond());
            double readBytes = load.readBytes(sort, readSeconds);
            double blockShare = worst.diskShares().computeIfAbsent(sort.kind(), this::largestDiskShare);
            // A short read wants one subblock of k, and others only if that one's disk is out.
            double shortShare = Math.min(
                    1,
                    (1 + worst.disksOut() * blockShare) / sort.cuts().layout().need());
            double wholeShare = load.wholeReadShare(sort, readSeconds);
            double readsPerSecond =
                    Math.max(0, bytesPerSecond) / readBytes * blockShare * (wholeShare + (1 - wholeShare) * shortShare);
            share += readsPerSecond
                    * (worst.switchSeconds()
                            + worst.secondsPerByte()
                                    * Math.min(readBytes, sort.cuts().fragmentBytes()));
        }
        return share;
    }

    private WorstCase worstCase() {
        List<Object> now = circumstances();
        WorstCase known = worstCase;
        if (known == null || !known.circumstances().equals(now)) {
            List<Drive> live = drives.get().stream().filter(Drive::isLive).toList();
            known = new WorstCase(
                    now,
                    live.stream()
                            .mapToDouble(drive -> drive.slowness() * loneSwitchMillis(drive.profile()) / 1e3)
                            .max()
                            .orElse(0),
                    live.stream()
                            .flatMapToDouble(drive -> drive.profile().zones().stream()
                                    .mapToDouble(zone -> drive.slowness() / zone.bytesPerSecond()))
                            .max()
                            .orElse(0),
                    new ConcurrentHashMap<>(),
                    drives.get().size() - live.size());
            worstCase = known;
        }
        return known;
    }

    private static double loneSwitchMillis(Profile profile) {
        Mechanics mechanics = profile.mechanics();
        return mechanics == null
                ? profile.perReadMillis() + profile.switchOffsetMillis()
                : mechanics.seekMillis(1) + mechanics.rotationMillis() / 2;
    }

    private double largestDiskShare(String kind) {
        List<BlockPart> reads = samples.of(kind);
        Map<Integer, Long> counts = reads.stream()
                .flatMap(read -> read.block().slots().stream())
                .collect(Collectors.groupingBy(Slot::disk, Collectors.counting()));
        return counts.isEmpty() ? 0 : (double) Collections.max(counts.values()) / reads.size();
    }
}
