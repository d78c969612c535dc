package dev.platter.devices.calibration;

import static org.assertj.core.api.Assertions.assertThat;

import dev.platter.devices.ByteRange;
import dev.platter.devices.Clock;
import dev.platter.devices.ClockKind;
import dev.platter.devices.Device;
import dev.platter.devices.PlatterException;
import dev.platter.devices.QueueLimit;
import dev.platter.devices.Transfer;
import dev.platter.devices.units.Units;
import java.lang.foreign.ValueLayout;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.function.LongPredicate;
import java.util.stream.IntStream;

/** A disk on a virtual clock, with a seek curve, rotation, a cache and faults that the calibration knows nothing of. */
final class NoisyDisk implements Device {
    final Clock clock = Clock.virtual();
    final long capacityBytes;
    final DoubleUnaryOperator megabytesPerSecondAt;
    final Random random;
    double turnMillis = 8.33;
    double shortSeekMillis = 0.7;
    double longSeekMillis = 15;
    double deliveryMillis = 0.8;
    /** How many of its oldest commands it chooses among. One that was passed over that often goes first. */
    int reorderDepth = 1;

    double wakeUpMillis;
    double outlierChance = 0.002;
    double stallChance;
    double otherReaderChance;
    LongPredicate unreadable = _ -> false;
    LongPredicate unwritten = _ -> false;
    long bytesMoved;
    int cacheHits;
    long headByte;

    private final Deque<ByteRange> cache = new ArrayDeque<>();
    private long cachedBytes;

    private double offMediumMillis;

    NoisyDisk(long capacityBytes, long seed, DoubleUnaryOperator megabytesPerSecondAt) {
        this.capacityBytes = capacityBytes;
        this.megabytesPerSecondAt = megabytesPerSecondAt;
        this.random = new Random(seed);
    }

    NoisyDisk asFlash() {
        turnMillis = 0.02;
        shortSeekMillis = 0.08;
        longSeekMillis = 0.08;
        deliveryMillis = 0;
        outlierChance = 0;
        return this;
    }

    /** The true mean switch time of a sweep, by drawing many. */
    double switchMillis(int reads) {
        Random draw = new Random(1);
        double total = 0;
        double at = 0;
        for (int sweep = 0; sweep < 1000; sweep++) {
            for (double position : draw.doubles(reads).sorted().toArray()) {
                double next = sweep % 2 == 0 ? position : 1 - position;
                total += seekMillis(Math.abs(next - at)) + turnMillis / 2;
                at = next;
            }
        }
        return total / 1000;
    }

    double seekMillis(double distance) {
        return shortSeekMillis + (longSeekMillis - shortSeekMillis) * (0.7 * Math.pow(distance, 0.45) + 0.3 * distance);
    }

    @Override
    public long sweep(List<Transfer> transfers, Listener listener) {
        return sweep(transfers, QueueLimit.ofTransfers(1), listener);
    }

    @Override
    public long sweep(List<Transfer> transfers, QueueLimit limit, Listener listener) {
        long startNanos = clock.nowNanos();
        List<Integer> waiting =
                new ArrayList<>(IntStream.range(0, transfers.size()).boxed().toList());
        int[] passedOver = new int[transfers.size()];
        while (!waiting.isEmpty()) {
            boolean queued = limit.depth() > 1 && waiting.size() < transfers.size();
            List<Integer> seen = waiting.subList(
                    0, queued ? Math.min(waiting.size(), Math.min(limit.depth() - 1, reorderDepth)) : 1);
            double[] turnShares = random.doubles(seen.size()).toArray();
            int choice = 0;
            for (int other = 1; other < seen.size() && passedOver[seen.getFirst()] < 2 * reorderDepth; other++) {
                choice = reachMillis(transfers.get(seen.get(other)), turnShares[other])
                                < reachMillis(transfers.get(seen.get(choice)), turnShares[choice])
                        ? other
                        : choice;
            }
            seen.forEach(each -> passedOver[each]++);
            int index = waiting.remove(choice);
            Transfer read = transfers.get(index);
            assertThat(read.isWrite()).isFalse();
            assertThat(read.outOfRange(this)).isNull();
            bytesMoved += read.lengthBytes();
            if (unwritten.test(read.offsetBytes())) {
                read.memory().only().fill((byte) 0);
            } else {
                read.memory().only().set(ValueLayout.JAVA_LONG, 0, 1);
            }
            clock.waitUntil(Math.round(1e6 * endMillis(read, turnShares[choice], queued)));
            listener.done(
                    index,
                    clock.nowNanos() - startNanos,
                    unreadable.test(read.offsetBytes()) ? new PlatterException("I/O error.") : null);
        }
        return clock.nowNanos() - startNanos;
    }

    private double reachMillis(Transfer read, double turnShare) {
        return seekMillis(Math.abs(read.offsetBytes() - headByte) / (double) capacityBytes) + turnShare * turnMillis;
    }

    private double endMillis(Transfer read, double turnShare, boolean queued) {
        double nowMillis = clock.nowNanos() / 1e6 + wakeUpMillis;
        wakeUpMillis = 0;
        if (unwritten.test(read.offsetBytes()) || isCached(read)) {
            return nowMillis + 0.05 + read.lengthBytes() / 2e6;
        }
        if (random.nextDouble() < otherReaderChance) {
            bytesMoved += 4096;
            headByte = random.nextLong(capacityBytes);
            nowMillis += 12;
        }
        if (read.offsetBytes() != headByte) {
            offMediumMillis = (queued ? Math.max(offMediumMillis, nowMillis - deliveryMillis) : nowMillis)
                    + reachMillis(read, turnShare);
        }
        headByte = read.endBytes();
        offMediumMillis += read.lengthBytes()
                / 1e3
                / megabytesPerSecondAt.applyAsDouble((double) read.offsetBytes() / capacityBytes)
                * (1 + 0.03 * random.nextGaussian());
        offMediumMillis += (random.nextDouble() < outlierChance ? 10 * turnMillis : 0)
                + (random.nextDouble() < stallChance ? 3000 : 0);
        return Math.max(
                nowMillis,
                offMediumMillis
                        + deliveryMillis * Math.min(1, read.lengthBytes() / 0x1p20)
                        + 0.05 * random.nextExponential());
    }

    private boolean isCached(Transfer read) {
        if (cache.stream()
                .anyMatch(range -> range.startByte() < read.endBytes() && range.endByte() > read.offsetBytes())) {
            cacheHits++;
            return true;
        }
        cache.addLast(new ByteRange(read.offsetBytes(), read.endBytes()));
        cachedBytes += read.lengthBytes();
        while (cachedBytes > 256 * Units.MIB) {
            cachedBytes -= cache.removeFirst().lengthBytes();
        }
        return false;
    }

    @Override
    public String name() {
        return "noisy";
    }

    @Override
    public long capacityBytes() {
        return capacityBytes;
    }

    @Override
    public ClockKind clockKind() {
        return ClockKind.SIMULATED;
    }

    @Override
    public void sync() {}

    @Override
    public void close() {}
}
