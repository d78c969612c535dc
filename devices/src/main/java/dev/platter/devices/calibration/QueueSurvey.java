package dev.platter.devices.calibration;

import dev.platter.devices.Device;
import dev.platter.devices.QueueLimit;
import dev.platter.devices.profile.Calibration;
import dev.platter.devices.profile.Mechanics;
import dev.platter.devices.profile.Profile;
import dev.platter.devices.units.Units;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds out what a drive makes of a queue, and which depth to use. On a hard disk it also finds the mechanics. */
final class QueueSurvey {
    /** What SATA allows. */
    private static final int DEEPEST_BY_DEFAULT = 32;

    /** So short that nearly all its time is positioning, and that many fit the budget. */
    private static final int SHORT_READ_BYTES = 64 << 10;

    private static final int LONG_READ_BYTES = 8 << 20;
    private static final double OUTER_SPAN = 0.35;
    private static final double SINGLE_READS_SHARE = 0.18;
    private static final double QUEUED_READS_SHARE = 0.48;
    private static final int MAX_SINGLE_ROUNDS = 100;
    private static final int MAX_QUEUED_ROUNDS = 8;
    private static final int MAX_FRESH_ROUNDS = 8;

    /** A device without heads gets the shallowest queue that gives this share of its best rate. */
    private static final double GOOD_ENOUGH = 0.9;

    private final SweepSurvey sweeps;
    private final Profile zones;
    private final CalibrationSettings settings;
    private final int deepest;
    private final Map<SweepSurvey.Kind, List<TimedSweep>> timed = new LinkedHashMap<>();
    private final boolean seeks;

    /** The profile has its zones and the length of a command, and no switch time. */
    QueueSurvey(SweepSurvey sweeps, Profile zones, CalibrationSettings settings, boolean seeks) {
        this.sweeps = sweeps;
        this.zones = zones;
        this.settings = settings;
        this.seeks = seeks;
        this.deepest = isFree() ? DEEPEST_BY_DEFAULT : settings.engine().queueDepth();
    }

    static long longestReadBytes(int blockBytes) {
        return Math.max(blockBytes, LONG_READ_BYTES);
    }

    void run() {
        if (seeks) {
            // Short sweeps have long seeks, and long ones short.
            timed.putAll(sweeps.inTurn(
                    List.of(sorted(2, 1), sorted(3, 1), sorted(2, 1), sorted(8, 1), sorted(2, 1), sorted(24, 1)),
                    SINGLE_READS_SHARE,
                    MAX_SINGLE_ROUNDS));
        }
        if (deepest == 1) {
            return;
        }
        int readBytes = seeks ? SHORT_READ_BYTES : (int) Math.min(settings.blockBytes(), Units.MIB);
        List<SweepSurvey.Kind> kinds = new ArrayList<>();
        for (int depth = deepest; depth > 0; depth /= 2) {
            kinds.add(new SweepSurvey.Kind(
                    depth == 1 && seeks ? 16 : 32 + 3 * depth, readBytes, zones.queueLimit(depth), false));
        }
        if (seeks) {
            // Plans keep to the outer copies, so the shortest seeks matter most.
            Stream.of(100, 10, 40, 10, 100)
                    .forEach(reads -> kinds.add(sorted(reads, deepest).nearEdge(OUTER_SPAN)));
            kinds.add(sorted(100, deepest));
        }
        timed.putAll(sweeps.inTurn(kinds, QUEUED_READS_SHARE, MAX_QUEUED_ROUNDS));
    }

    List<Calibration.Depth> depths() {
        return timed.entrySet().stream()
                .filter(each -> !each.getKey().sorted())
                .map(each -> new Calibration.Depth(
                        each.getKey().limit().depth(), each.getKey().readBytes(), readsPerSecond(each.getValue())))
                .sorted(Comparator.comparingInt(Calibration.Depth::depth))
                .toList();
    }

    /** The depth for the sweeps that follow. A hard disk loses nothing by one that is deeper than it needs. */
    int depthToMeasureAt() {
        double best = depths().stream()
                .mapToDouble(Calibration.Depth::readsPerSecond)
                .max()
                .orElse(0);
        return depths().stream()
                .filter(each -> isFree() && !seeks && each.readsPerSecond() >= GOOD_ENOUGH * best)
                .map(Calibration.Depth::depth)
                .findFirst()
                .orElse(deepest);
    }

    /** Twice what the drive chooses among, so that it has that many even while the host replaces one. */
    int depthToUse(@Nullable Mechanics mechanics) {
        return isFree() && mechanics != null ? Math.min(deepest, 2 * mechanics.reorderDepth()) : depthToMeasureAt();
    }

    /** Nothing without heads, or if the budget allowed too few reads. */
    Optional<SeekFit> seekFit(RateSurvey rates) {
        double hostMillis = rates.commandMillis() + rates.deliveryMillisPerMebibyte() * SHORT_READ_BYTES / Units.MIB;
        return SeekFit.of(timed.values().stream()
                .flatMap(List::stream)
                .filter(sweep -> seeks && sweep.limit().depth() == 1)
                .flatMap(sweep -> sweep.less(zones).seeks().stream())
                .map(seek -> new SweepSample.Seek(seek.distance(), seek.switchMillis() - hostMillis))
                .toList());
    }

    Mechanics mechanics(SeekFit single, RateSurvey rates, List<TimedSweep> blockSweeps) {
        Mechanics first = new Mechanics(
                Calibrator.rounded(single.rotationMillis()),
                Calibrator.rounded(single.meanBaseMillis() - single.rotationMillis() / 2),
                Calibrator.rounded(single.rootMillis()),
                Calibrator.rounded(single.linearMillis()),
                1,
                0,
                Calibrator.rounded(rates.commandMillis()),
                Calibrator.rounded(rates.deliveryMillisPerMebibyte()));
        return MechanicsFit.of(
                zones,
                first,
                single.reads(),
                Stream.concat(timed.values().stream(), Stream.of(blockSweeps)).toList());
    }

    /** Short and long sweeps, of short and long reads, in all the time that is left. */
    List<TimedSweep> freshSweeps() {
        QueueLimit limit = zones.queueLimit(deepest);
        int blockBytes = settings.blockBytes();
        List<SweepSurvey.Kind> kinds = List.of(
                new SweepSurvey.Kind(3, blockBytes, limit, true),
                new SweepSurvey.Kind(10, blockBytes, limit, true),
                sorted(3, deepest),
                sorted(30, deepest),
                new SweepSurvey.Kind(3, LONG_READ_BYTES, limit, true),
                new SweepSurvey.Kind(30, blockBytes, limit, true),
                sorted(10, deepest),
                sorted(100, deepest),
                new SweepSurvey.Kind(10, LONG_READ_BYTES, limit, true),
                new SweepSurvey.Kind(100, blockBytes, limit, true));
        return sweeps.inTurn(kinds, 1, MAX_FRESH_ROUNDS).values().stream()
                .flatMap(List::stream)
                .toList();
    }

    private boolean isFree() {
        return settings.engine().queueDepth() == Device.PROFILE_DEPTH;
    }

    private SweepSurvey.Kind sorted(int reads, int depth) {
        return new SweepSurvey.Kind(reads, SHORT_READ_BYTES, zones.queueLimit(depth), true);
    }

    private static double readsPerSecond(List<TimedSweep> sweeps) {
        return Calibrator.rounded(1e3
                * sweeps.stream().mapToInt(sweep -> sweep.reads().size()).sum()
                / sweeps.stream().mapToDouble(TimedSweep::measuredMillis).sum());
    }
}
