package dev.platter.devices.calibration;

import dev.platter.devices.ByteRange;
import dev.platter.devices.profile.Zone;
import dev.platter.devices.units.Units;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.hipparchus.stat.correlation.SpearmansCorrelation;

/**
 * Cuts rate samples into zones at their change points: the least-squares partition of the logarithm of the rate, with
 * a price on each zone (optimal partitioning). The price is what noise alone could gain, and never so low that a
 * smooth slope falls into more zones than are of use.
 */
public final class Zoning {
    private static final int MAX_ZONES = 24;
    private static final int MAX_SAMPLES = 2000;

    /** A zone must lower the mean square of the relative error by this much. */
    private static final double LEAST_GAIN = 1e-5;

    private static final double LEAST_OUTLIER = 0.04;

    private final List<RateSample> samples;
    private final double noise;

    /** The samples are in order of position. Those far from their neighbours' median are set aside. */
    Zoning(List<RateSample> all) {
        noise = all.size() < 2
                ? 0
                : Robust.spread(IntStream.range(1, all.size())
                                .mapToDouble(index -> all.get(index).logRate()
                                        - all.get(index - 1).logRate()))
                        / Math.sqrt(2);
        samples = IntStream.range(0, all.size())
                .filter(index -> !isOutlier(all, index))
                .mapToObj(all::get)
                .toList();
    }

    /** Zones over a part of a disk, from any number of samples. It thins them, as the cost grows with their square. */
    public static List<Zone> zonesOver(ByteRange part, List<RateSample> all) {
        int stride = Math.ceilDiv(all.size(), MAX_SAMPLES);
        List<Zone> zones = new Zoning(IntStream.iterate(0, index -> index < all.size(), index -> index + stride)
                        .mapToObj(all::get)
                        .toList())
                .zones(part.endByte());
        zones.removeIf(zone -> zone.endByte() <= part.startByte());
        zones.set(
                0,
                new Zone(
                        part.startByte(),
                        zones.getFirst().endByte(),
                        zones.getFirst().bytesPerSecond()));
        return zones;
    }

    /** The samples that count. */
    List<RateSample> samples() {
        return samples;
    }

    /** Whether the rate falls steadily and clearly from the start to the end, as no flash device's does. */
    boolean fallsInward() {
        double[] rates =
                samples.stream().mapToDouble(RateSample::bytesPerSecond).toArray();
        int third = rates.length / 3;
        return third > 1
                && Robust.median(Arrays.stream(rates, 0, third))
                        > 1.1 * Robust.median(Arrays.stream(rates, rates.length - third, rates.length))
                && new SpearmansCorrelation()
                                .correlation(
                                        IntStream.range(0, rates.length)
                                                .asDoubleStream()
                                                .toArray(),
                                        rates)
                        < -0.8;
    }

    List<Zone> oneZone(long capacityBytes) {
        return List.of(new Zone(
                0, capacityBytes, Math.round(Robust.median(samples.stream().mapToDouble(RateSample::bytesPerSecond)))));
    }

    /** Zones over the whole disk; the first and the last reach to its edges. */
    List<Zone> zones(long capacityBytes) {
        double price = Math.max(4 * noise * noise * Math.log(samples.size()), LEAST_GAIN * samples.size());
        List<Integer> ends = partition(price);
        while (ends.size() > MAX_ZONES) {
            price *= 1.25;
            ends = partition(price);
        }
        List<Zone> zones = new ArrayList<>();
        int first = 0;
        for (int end : ends) {
            long startByte = zones.isEmpty() ? 0 : zones.getLast().endByte();
            long endByte = end == samples.size()
                    ? capacityBytes
                    : Math.min(capacityBytes, (edgeBefore(end, capacityBytes) + Units.MIB / 2) / Units.MIB * Units.MIB);
            if (endByte > startByte) {
                zones.add(new Zone(startByte, endByte, Math.round(meanRate(first, end, capacityBytes))));
            }
            first = end;
        }
        return zones;
    }

    /** A running median leaves steps and slopes as they are, so only spikes and dips differ from it. */
    private boolean isOutlier(List<RateSample> all, int index) {
        int reach = Math.min(2, Math.min(index, all.size() - 1 - index));
        if (reach == 0) {
            // An edge may have a narrow zone of its own, so it takes much more to doubt it.
            return all.size() > 8
                    && Math.abs(all.get(index).logRate()
                                    - all.get(index == 0 ? 1 : index - 1).logRate())
                            > 0.3;
        }
        double median = Robust.median(
                all.subList(index - reach, index + reach + 1).stream().mapToDouble(RateSample::logRate));
        return Math.abs(all.get(index).logRate() - median) > Math.max(LEAST_OUTLIER, 4 * noise);
    }

    /** The index after each zone's last sample. */
    private List<Integer> partition(double price) {
        int count = samples.size();
        double[] sum = new double[count + 1];
        double[] squares = new double[count + 1];
        double[] cost = new double[count + 1];
        int[] lastStart = new int[count + 1];
        for (int end = 1; end <= count; end++) {
            double value = samples.get(end - 1).logRate() - samples.getFirst().logRate();
            sum[end] = sum[end - 1] + value;
            squares[end] = squares[end - 1] + value * value;
            cost[end] = Double.POSITIVE_INFINITY;
            for (int start = 0; start < end; start++) {
                double total = sum[end] - sum[start];
                double candidate = cost[start] + price + squares[end] - squares[start] - total * total / (end - start);
                if (candidate < cost[end]) {
                    cost[end] = candidate;
                    lastStart[end] = start;
                }
            }
        }
        List<Integer> ends = new ArrayList<>();
        for (int end = count; end > 0; end = lastStart[end]) {
            ends.addFirst(end);
        }
        return ends;
    }

    /** Bytes over time, with each sample standing for the bytes nearest to it. */
    private double meanRate(int first, int end, long capacityBytes) {
        double bytes = 0;
        double seconds = 0;
        for (int index = first; index < end; index++) {
            // An edge sample may stand for a long unmeasured stretch, and must not outweigh all the others.
            long widthBytes = Math.clamp(
                    edgeBefore(index + 1, capacityBytes) - edgeBefore(index, capacityBytes),
                    1,
                    Math.max(1, 2 * spanBytes() / samples.size()));
            bytes += widthBytes;
            seconds += widthBytes / samples.get(index).bytesPerSecond();
        }
        return bytes / seconds;
    }

    private long spanBytes() {
        return samples.getLast().offsetBytes() - samples.getFirst().offsetBytes();
    }

    private long edgeBefore(int index, long capacityBytes) {
        if (index == 0 || index == samples.size()) {
            return index == 0 ? 0 : capacityBytes;
        }
        return (samples.get(index - 1).offsetBytes() + samples.get(index).offsetBytes()) / 2;
    }
}
