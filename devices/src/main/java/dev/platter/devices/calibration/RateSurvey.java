package dev.platter.devices.calibration;

import dev.platter.devices.ByteRange;
import dev.platter.devices.Device;
import dev.platter.devices.Transfer;
import dev.platter.devices.units.Units;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.HashSet;
import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/**
 * Samples the transfer rate across the surface. A sample is a run of consecutive reads: two tiny ones that bring the
 * head there, then chunks, whose end times rise with the rate, and last a block, to see how long one takes to reach the
 * host. Half the time goes to an even spread, in an order that keeps drift from looking like a zone, and the rest to
 * the gaps where the rate changes most.
 */
final class RateSurvey {
    static final long MAX_CHUNK_BYTES = 4 * Units.MIB;

    private static final long MIN_CHUNK_BYTES = 64 << 10;
    private static final int TINY_READS = 2;
    private static final int CHUNKS = 12;
    /** With twelve of these, a sample spans several turns of the platter. */
    private static final double CHUNK_SECONDS = 0.004;

    private static final int WARM_UP_READS = 12;
    private static final int MAX_EVEN_SAMPLES = 256;
    private static final int MAX_SAMPLES = 512;
    /** Even the quickest hard disk needs longer than this to reach a random sector. */
    private static final double SEEKING_MILLIS = 1.5;

    private static final double MAX_DELIVERY_MILLIS = 2.5;

    /** A gap with equal ends still deserves a look once the others are narrow. */
    private static final double FLAT_GAP_CHANGE = 0.005;

    /** Stands in for the rate until one has been measured. Any working disk is faster. */
    private static final double ASSUMED_BYTES_PER_SECOND = 20e6;

    private record Probe(RateSample sample, boolean instantZeros, double commandMillis, double deliveryMillis) {}

    private final Prober prober;
    private final Surface surface;
    private final RandomGenerator random;
    private final NavigableMap<Long, Probe> probes = new TreeMap<>();
    private final Set<Long> triedGaps = new HashSet<>();
    /** Longer reads reach the device in parts, and only the last part's delivery is waited for. */
    private final long closingBytes;

    private long chunkBytes = 256 << 10;
    private double accessMillis;
    private int hollowSamples;

    private final DoubleSummaryStatistics ratesSeen = new DoubleSummaryStatistics();

    RateSurvey(Prober prober, Surface surface, int blockBytes, RandomGenerator random) {
        this.closingBytes = Math.min(blockBytes, Units.MIB);
        this.prober = prober;
        this.surface = surface;
        this.random = random;
    }

    /** The samples in order of position, taken within this share of the remaining time. */
    List<RateSample> run(double share) {
        BooleanSupplier hasTime = prober.phase(share);
        BooleanSupplier spreading = prober.phase(share / 2);
        warmUp(hasTime);
        long evenSamples = Math.min(MAX_EVEN_SAMPLES, Math.max(16, surface.writtenBytes() / sampleBytes() / 2));
        for (int index = 0; index < evenSamples && spreading.getAsBoolean(); index++) {
            sample(surface.byteAt(evenShare(index)), surface.writtenBytes() / evenSamples);
        }
        boolean gapsLeft = seeks();
        while (gapsLeft && probes.size() < MAX_SAMPLES && hasTime.getAsBoolean()) {
            gapsLeft = sampleBestGap();
        }
        dropHollow();
        return probes.values().stream().map(Probe::sample).toList();
    }

    /** Whether small random reads take long enough for a head to be moving. */
    boolean seeks() {
        return accessMillis > SEEKING_MILLIS;
    }

    /** How long a read of this length at a random place may take, by what has been seen so far. */
    double slowReadMillis(long lengthBytes) {
        return accessMillis
                + 1e3 * lengthBytes / (ratesSeen.getCount() == 0 ? ASSUMED_BYTES_PER_SECOND : ratesSeen.getMin());
    }

    /** How long the warm-up and this many samples may take. */
    double slowSurveyMillis(int samples) {
        return WARM_UP_READS * accessMillis + samples * slowReadMillis(sampleBytes());
    }

    /** How long a block takes to reach the host after it is off the medium. */
    double deliveryMillis() {
        // Much more is a turn lost for want of read-ahead, which a sweep's single reads never lose.
        double[] plausible = probes.values().stream()
                .mapToDouble(Probe::deliveryMillis)
                .filter(millis -> Math.abs(millis) < MAX_DELIVERY_MILLIS)
                .toArray();
        return plausible.length < probes.size() / 2
                ? 0
                : Math.max(0, Arrays.stream(plausible).average().orElse(0));
    }

    /** What a command costs the host, however short it is. A drive that lost a turn over it does not count. */
    double commandMillis() {
        double millis = Robust.median(probes.values().stream().mapToDouble(Probe::commandMillis));
        return millis < SEEKING_MILLIS ? millis : 0;
    }

    /** What handing over a whole MiB adds to a command. */
    double deliveryMillisPerMebibyte() {
        return Math.min(
                MAX_DELIVERY_MILLIS, Math.max(0, deliveryMillis() - commandMillis()) * Units.MIB / closingBytes);
    }

    /** How many samples were dropped as space that was never written. */
    int hollowSamples() {
        return hollowSamples;
    }

    /** Whether all that was read was zeros, which came with no positioning time. */
    boolean sawOnlyInstantZeros() {
        return probes.values().stream().allMatch(Probe::instantZeros);
    }

    /** Wakes the drive, and finds its access time and a chunk length that suits its speed. */
    private void warmUp(BooleanSupplier hasTime) {
        List<Double> millis = new ArrayList<>();
        for (int read = 0; millis.size() < WARM_UP_READS && hasTime.getAsBoolean(); read++) {
            Optional<Prober.Timing> timing = surface.takeRandom(Device.ALIGNMENT_BYTES, 1, random).stream()
                    .boxed()
                    .findFirst()
                    .flatMap(offset -> prober.time(List.of(prober.read(offset, Device.ALIGNMENT_BYTES))));
            if (read == 0) {
                prober.awake();
            } else {
                timing.ifPresent(each -> millis.add(each.totalMillis()));
            }
        }
        // The upper quartile, since a disk may answer for its unwritten parts without moving.
        accessMillis = millis.stream()
                .sorted()
                .skip(millis.size() * 3L / 4)
                .findFirst()
                .orElse(0.0);
        chunkBytes = Math.min(chunkBytes, largestChunkBytes());
        while (probes.isEmpty() && hasTime.getAsBoolean()) {
            if (!sample(surface.byteAt(random.nextDouble()), Long.MAX_VALUE)) {
                return;
            }
        }
        for (Probe probe : probes.values()) {
            long idealBytes = (long) (probe.sample().bytesPerSecond() * CHUNK_SECONDS * 1.5);
            chunkBytes = Math.clamp(Long.highestOneBit(idealBytes), MIN_CHUNK_BYTES, largestChunkBytes());
        }
        probes.clear();
    }

    private long largestChunkBytes() {
        long fitting = Math.min(surface.writtenBytes() / 64, surface.typicalRunBytes()) / CHUNKS;
        return Math.clamp(Long.highestOneBit(fitting), MIN_CHUNK_BYTES, MAX_CHUNK_BYTES);
    }

    long sampleBytes() {
        return TINY_READS * Device.ALIGNMENT_BYTES + CHUNKS * chunkBytes + closingBytes;
    }

    /** Both edges first, and then always far from the last: 0, 1, 1/2, 1/4, 3/4, 1/8 and so on. */
    private static double evenShare(int index) {
        return index < 2 ? index : Integer.toUnsignedLong(Integer.reverse(index - 1)) / 0x1p32;
    }

    private boolean sampleBestGap() {
        RateSample previous = null;
        long bestMiddle = -1;
        long bestGapBytes = 0;
        double bestWorth = 0;
        for (Probe probe : probes.values()) {
            RateSample next = probe.sample();
            if (previous != null) {
                long gapBytes = next.offsetBytes() - previous.offsetBytes();
                long middle = previous.offsetBytes() + gapBytes / 2;
                double worth = gapBytes * (Math.abs(next.logRate() - previous.logRate()) + FLAT_GAP_CHANGE);
                if (worth > bestWorth && gapBytes >= 2 * sampleBytes() && !triedGaps.contains(middle)) {
                    bestWorth = worth;
                    bestMiddle = middle;
                    bestGapBytes = gapBytes;
                }
            }
            previous = next;
        }
        if (bestMiddle >= 0 && !sample(bestMiddle, bestGapBytes / 2 - sampleBytes())) {
            triedGaps.add(bestMiddle);
        }
        return bestMiddle >= 0;
    }

    /** Tells whether there was a place to sample, whatever came of it. */
    private boolean sample(long centreByte, long maxDistanceBytes) {
        OptionalLong start = surface.takeNear(centreByte - sampleBytes() / 2, sampleBytes(), maxDistanceBytes);
        if (start.isPresent()) {
            List<Transfer> reads = new ArrayList<>(List.of(prober.read(start.getAsLong(), Device.ALIGNMENT_BYTES)));
            while (reads.size() < TINY_READS + CHUNKS) {
                reads.add(prober.read(
                        reads.getLast().endBytes(), reads.size() < TINY_READS ? Device.ALIGNMENT_BYTES : chunkBytes));
            }
            reads.add(prober.read(reads.getLast().endBytes(), closingBytes));
            prober.time(reads).ifPresent(timing -> keep(start.getAsLong() + sampleBytes() / 2, timing));
        }
        return start.isPresent();
    }

    private void keep(long centreByte, Prober.Timing timing) {
        double arrivalMillis = timing.endNanos().getFirst() / 1e6;
        double[] endMillis = timing.endNanos().stream()
                .skip(TINY_READS)
                .mapToDouble(nanos -> nanos / 1e6)
                .toArray();
        double typicalMillis =
                Robust.median(IntStream.range(1, CHUNKS).mapToDouble(chunk -> endMillis[chunk] - endMillis[chunk - 1]));
        // A chunk that took far longer lost the head or a turn, so only the longest stretch without one counts.
        int bestFrom = 0;
        int bestTo = 0;
        for (int from = 0, to = 1; to < CHUNKS; to++) {
            if (endMillis[to] - endMillis[to - 1] > 1.5 * typicalMillis + 2) {
                from = to;
            } else if (to - from > bestTo - bestFrom) {
                bestFrom = from;
                bestTo = to;
            }
        }
        double millisPerChunk = bestTo - bestFrom < CHUNKS * 2 / 3
                ? 0
                : Robust.slope(
                        IntStream.rangeClosed(bestFrom, bestTo).asDoubleStream().toArray(),
                        Arrays.copyOfRange(endMillis, bestFrom, bestTo + 1));
        if (millisPerChunk > 0) {
            // The head arrived one command's overhead before the first read ended; the second read shows that overhead.
            double offMediumMillis = arrivalMillis
                    - timing.millisOf(1)
                    + millisPerChunk * (sampleBytes() - Device.ALIGNMENT_BYTES) / chunkBytes;
            double deliveryMillis = timing.totalMillis() - offMediumMillis;
            boolean instant = arrivalMillis < SEEKING_MILLIS / 2;
            RateSample sample = new RateSample(centreByte, 1e3 * chunkBytes / millisPerChunk);
            ratesSeen.accept(sample.bytesPerSecond());
            probes.put(
                    centreByte, new Probe(sample, timing.onlyZeros() && instant, timing.millisOf(1), deliveryMillis));
        } else {
            prober.noteDisturbed();
        }
    }

    /** Thin volumes, trimmed flash and shingled drives answer for unwritten space from nowhere, and too fast. */
    private void dropHollow() {
        List<Probe> solid =
                probes.values().stream().filter(probe -> !probe.instantZeros()).toList();
        if (solid.size() < 4) {
            return;
        }
        double fastestSolid = solid.stream()
                .mapToDouble(probe -> probe.sample().bytesPerSecond())
                .sorted()
                .skip(solid.size() * 9L / 10)
                .findFirst()
                .orElseThrow();
        List<Long> hollow = probes.values().stream()
                .filter(probe -> probe.instantZeros() && probe.sample().bytesPerSecond() > 1.25 * fastestSolid)
                .map(probe -> probe.sample().offsetBytes())
                .toList();
        for (long centre : hollow) {
            surface.exclude(new ByteRange(
                    Objects.requireNonNullElse(probes.lowerKey(centre), 0L),
                    Objects.requireNonNullElse(probes.higherKey(centre), surface.byteAt(1))));
        }
        hollow.forEach(probes::remove);
        hollowSamples = hollow.size();
    }
}
