package dev.platter.devices.calibration;

import dev.platter.devices.Device;
import dev.platter.devices.PlatterException;
import dev.platter.devices.QueueLimit;
import dev.platter.devices.SweepOrder;
import dev.platter.devices.Transfer;
import dev.platter.devices.profile.Profile;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/** Times sweeps of reads at fresh random places, through the engine that the period loop will use. */
final class SweepSurvey {
    /**
     * A kind of sweep.
     *
     * @param sorted as the period loop makes them; otherwise they stand for reads that arrive one by one
     * @param span the outer share of the disk that the reads lie in
     */
    record Kind(int reads, int readBytes, QueueLimit limit, boolean sorted, double span) {
        Kind(int reads, int readBytes, QueueLimit limit, boolean sorted) {
            this(reads, readBytes, limit, sorted, 1);
        }

        Kind withReads(int count) {
            return new Kind(count, readBytes, limit, sorted, span);
        }

        Kind nearEdge(double outerShare) {
            return new Kind(reads, readBytes, limit, sorted, outerShare);
        }
    }

    private final Prober prober;
    private final Surface surface;
    private final Profile zones;
    private final RandomGenerator random;
    private final SweepOrder order;
    private long headBytes;
    private double switchMillisPerRead;
    private double millisPerRead;

    SweepSurvey(Prober prober, Surface surface, Profile zones, RandomGenerator random) {
        this.prober = prober;
        this.surface = surface;
        this.zones = zones;
        this.order = new SweepOrder(zones.capacityBytes());
        this.random = random;
        // The first timed sweep should start where the head is known to be.
        time(new Kind(1, Device.ALIGNMENT_BYTES, QueueLimit.ofTransfers(1), true));
    }

    /** The most reads of this length that a sweep can have on this device. */
    int mostReads(int readBytes) {
        return (int) Math.min(
                CalibrationSettings.MAX_READS,
                surface.typicalRunBytes() < readBytes ? 0 : surface.writtenBytes() / readBytes / 4);
    }

    /** Goes round the kinds, for this share of the remaining time. Kinds that the device is too small for are cut. */
    Map<Kind, List<TimedSweep>> inTurn(List<Kind> kinds, double share, int maxRounds) {
        Map<Kind, List<TimedSweep>> byKind = new LinkedHashMap<>();
        BooleanSupplier hasTime = prober.phase(share);
        for (int index = 0; index < maxRounds * kinds.size() && hasTime.getAsBoolean(); index++) {
            Kind kind = kinds.get(index % kinds.size());
            Kind cut = kind.withReads(Math.min(kind.reads(), mostReads(kind.readBytes())));
            if (cut.reads() > 0 && fits(cut)) {
                time(cut)
                        .ifPresent(sweep -> byKind.computeIfAbsent(kind, _ -> new ArrayList<>())
                                .add(sweep));
            }
        }
        return byKind;
    }

    /** Sweeps like the longest, with lengths spread evenly down to the shortest, for this share of the remaining time. */
    List<TimedSweep> ofManyLengths(int minReads, Kind longest, double share, int maxSweeps) {
        BooleanSupplier hasTime = prober.phase(share);

        List<TimedSweep> sweeps = new ArrayList<>();
        for (int index = 0;
                sweeps.size() < maxSweeps && hasTime.getAsBoolean() && fits(longest.withReads(minReads));
                index++) {
            // The golden ratio's multiples, unlike halvings, do not pair long sweeps with one direction.
            double where = index < 2 ? index : index * 0.6180339887498949 % 1;
            Kind kind = longest.withReads(minReads + (int) Math.round(where * (longest.reads() - minReads)));
            if (fits(kind)) {
                time(kind).ifPresent(sweeps::add);
            }
        }
        return sweeps;
    }

    /** What a read took in the latest sweep, switching included; 0 if none has been timed. */
    double millisPerRead() {
        return millisPerRead;
    }

    private PlatterException nothingLeft() {
        return prober.fault("sweeps")
                .orElseGet(
                        () -> new PlatterException(
                                zones.name()
                                        + " has no whole block of readable data left; check the drive, or give a smaller --block-size."));
    }

    private boolean fits(Kind kind) {
        double slowestMillis = zones.transferMillis(zones.capacityBytes(), kind.readBytes());
        return 1.2e6 * kind.reads() * (switchMillisPerRead + slowestMillis) < prober.remainingNanos();
    }

    private Optional<TimedSweep> time(Kind kind) {
        List<Transfer> reads = new ArrayList<>();
        while (reads.size() < kind.reads()) {
            reads.add(prober.read(
                    surface.takeRandom(kind.readBytes(), kind.span(), random).orElseThrow(this::nothingLeft),
                    kind.readBytes()));
        }
        long fromByte = headBytes;
        if (kind.sorted()) {
            order.sortFrom(fromByte, reads, Function.identity());
        }
        headBytes = reads.getLast().endBytes();
        return prober.timeSweep(reads, kind.limit()).map(timing -> {
            headBytes = reads.get(timing.lastRead()).endBytes();
            TimedSweep sweep = new TimedSweep(
                    fromByte,
                    reads,
                    kind.limit(),
                    IntStream.range(0, reads.size()).mapToObj(timing::millisOf).toList());
            millisPerRead = timing.totalMillis() / reads.size();
            switchMillisPerRead = Math.max(0, sweep.less(zones).switchMillis()) / reads.size();
            return sweep;
        });
    }
}
