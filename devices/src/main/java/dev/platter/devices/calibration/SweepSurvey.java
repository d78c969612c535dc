package dev.platter.devices.calibration;

import dev.platter.devices.PlatterException;
import dev.platter.devices.SweepOrder;
import dev.platter.devices.Transfer;
import dev.platter.devices.profile.Profile;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/** Times sweeps of random blocks as the period loop makes them: whole blocks, sorted, in alternating directions. */
final class SweepSurvey {
    private final Prober prober;
    private final Surface surface;
    private final Profile zones;
    private final int blockBytes;
    private final int minReads;
    private final int maxReads;
    private final RandomGenerator random;
    private final SweepOrder order;
    private double nanosPerRead;

    /** The profile has its zones and delivery time, and no switch time yet. */
    SweepSurvey(Prober prober, Surface surface, Profile zones, CalibrationSettings settings, RandomGenerator random) {
        this.prober = prober;
        this.surface = surface;
        this.zones = zones;
        this.order = new SweepOrder(zones.capacityBytes());
        this.random = random;
        this.blockBytes = settings.blockBytes();
        this.maxReads = (int) Math.min(settings.maxReads(), surface.writtenBytes() / blockBytes / 4);
        this.minReads = Math.min(settings.minReads(), maxReads < settings.maxReads() ? maxReads / 2 : maxReads);
        // The first timed sweep should start where a sweep ended.
        sweep(minReads);
    }

    /** The shortest sweep, which is shorter than was asked for on a very small device. */
    int minReads() {
        return minReads;
    }

    int maxReads() {
        return maxReads;
    }

    /** Sweeps of lengths spread evenly over the range, for this share of the remaining time. */
    List<SweepSample> run(double share, int maxSweeps) {
        BooleanSupplier hasTime = prober.phase(share);
        List<SweepSample> samples = new ArrayList<>();
        for (int index = 0; samples.size() < maxSweeps && hasTime.getAsBoolean() && fits(minReads); index++) {
            // The golden ratio's multiples, unlike halvings, do not pair long sweeps with one direction.
            double where = index < 2 ? index : index * 0.6180339887498949 % 1;
            int reads = minReads + (int) Math.round(where * (maxReads - minReads));
            if (fits(reads)) {
                sweep(reads).ifPresent(samples::add);
            }
        }
        return samples;
    }

    /** What a read took in the latest sweep, switching included; 0 if none has been timed. */
    double millisPerRead() {
        return nanosPerRead / 1e6;
    }

    private PlatterException nothingLeft() {
        return prober.fault("sweeps")
                .orElseGet(
                        () -> new PlatterException(
                                zones.name()
                                        + " has no whole block of readable data left; check the drive, or give a smaller --block-size."));
    }

    private boolean fits(int reads) {
        return 1.2 * reads * nanosPerRead < prober.remainingNanos();
    }

    private Optional<SweepSample> sweep(int count) {
        List<Transfer> reads = new ArrayList<>();
        while (reads.size() < count) {
            reads.add(prober.read(surface.takeRandom(blockBytes, random).orElseThrow(this::nothingLeft), blockBytes));
        }
        double[] distances = order.sortNext(reads, Function.identity());
        return prober.timeSweep(reads).map(timing -> {
            nanosPerRead = 1e6 * timing.totalMillis() / count;
            double[] transferMillis = reads.stream()
                    .mapToDouble(read -> zones.accessMillis(read.offsetBytes(), blockBytes))
                    .toArray();
            List<SweepSample.Seek> seeks = IntStream.range(0, count)
                    .mapToObj(index ->
                            new SweepSample.Seek(distances[index], timing.millisOf(index) - transferMillis[index]))
                    .toList();
            return new SweepSample(
                    count, timing.totalMillis(), Arrays.stream(transferMillis).sum(), seeks);
        });
    }
}
