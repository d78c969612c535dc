package dev.platter.devices.model;

import dev.platter.devices.Clock;
import dev.platter.devices.ClockKind;
import dev.platter.devices.QueueLimit;
import dev.platter.devices.QueuedTransfer;
import dev.platter.devices.SweepOrder;
import dev.platter.devices.Transfer;
import dev.platter.devices.TransferQueue;
import dev.platter.devices.profile.Profile;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;

/** What sweeps take on a drive whose mechanics are known, found by running them on the model. Any thread may ask. */
public final class SweepTimes {
    /** Enough for a mean that is good to about 1%. */
    private static final int READS_A_TABLE_ENTRY = 1024;

    private static final int MAX_READS_STEP = 10;

    /** Spans fall by a factor of 4 at each step. */
    private static final int MAX_SPAN_STEP = 5;

    private record Entry(int readsStep, int spanStep, long lengthBytes) {}

    private final Profile profile;
    private final QueueLimit limit;
    private final boolean joinsNeighbours;
    private final Map<Entry, Double> positioningMillis = new ConcurrentHashMap<>();

    public SweepTimes(Profile profile, QueueLimit limit) {
        this(profile, limit, ClockKind.MEASURED);
    }

    /** For a disk on that clock. */
    public SweepTimes(Profile profile, QueueLimit limit, ClockKind clock) {
        this.joinsNeighbours = clock != ClockKind.PACED;
        this.profile = profile;
        this.limit = limit;
    }

    /** One draw of the time for these transfers, given in this order to an idle drive. Each seed is another draw. */
    public double drawMillis(long headBytes, List<Transfer> transfers, long seed) {
        TransferQueue queue = new TransferQueue(limit, Clock.virtual());
        List<QueuedTransfer> sweep = new ArrayList<>(transfers.size());
        transfers.forEach(transfer -> sweep.add(new QueuedTransfer(transfer, (_, _, _) -> {})));
        queue.add(sweep, false);
        ModelDrive drive = new ModelDrive(profile, queue, headBytes, seed, joinsNeighbours);
        drive.finishAll(_ -> null);
        return transfers.isEmpty() ? 0 : drive.endNanos() / 1e6;
    }

    /**
     * What a read costs besides its transfer, on average, in sorted sweeps of this many.
     *
     * @param span the share of the disk that the reads are spread over
     */
    public double positioningMillis(double reads, double span, long lengthBytes) {
        double readsAt = Math.clamp(Math.log(Math.max(1, reads)) / Math.log(2), 0, MAX_READS_STEP);
        double spanAt = Math.clamp(-Math.log(span) / Math.log(4), 0, MAX_SPAN_STEP);
        long roundedBytes = Long.highestOneBit(Math.max(64 << 10, lengthBytes + lengthBytes / 2));
        return interpolated(
                readsAt,
                readsStep -> interpolated(
                        spanAt,
                        spanStep -> positioningMillis.computeIfAbsent(
                                new Entry(readsStep, spanStep, roundedBytes), this::workOut)));
    }

    private static double interpolated(double at, IntToDoubleFunction table) {
        int below = (int) at;
        return at == below
                ? table.applyAsDouble(below)
                : (below + 1 - at) * table.applyAsDouble(below) + (at - below) * table.applyAsDouble(below + 1);
    }

    private double workOut(Entry entry) {
        RandomGenerator random = new SplittableRandom(0);
        long spanBytes = Math.max(1, profile.capacityBytes() >> (2 * entry.spanStep()));
        SweepOrder order = new SweepOrder(profile.capacityBytes());
        double millis = 0;
        for (int reads = 0; reads < READS_A_TABLE_ENTRY; reads += 1 << entry.readsStep()) {
            List<Transfer> sweep = random.longs(1 << entry.readsStep(), 0, spanBytes)
                    .mapToObj(offsetBytes -> Transfer.imagined(offsetBytes, entry.lengthBytes()))
                    .collect(Collectors.toCollection(ArrayList::new));
            long headBytes = order.headBytes();
            order.sortNext(sweep, Function.identity());
            millis += drawMillis(headBytes, sweep, reads);
            for (Transfer read : sweep) {
                millis -= profile.transferMillis(read.offsetBytes(), read.lengthBytes());
            }
        }
        return millis / READS_A_TABLE_ENTRY;
    }
}
