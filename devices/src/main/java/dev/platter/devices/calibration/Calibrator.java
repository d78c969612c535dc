package dev.platter.devices.calibration;

import dev.platter.devices.ByteRange;
import dev.platter.devices.PlatterException;
import dev.platter.devices.profile.Calibration;
import dev.platter.devices.profile.Origin;
import dev.platter.devices.profile.Profile;
import dev.platter.devices.text.Units;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;

/** Calibrates one device: zones first, then the switch time, then fresh sweeps to see whether the two predict. */
final class Calibrator {
    private static final double ZONE_SHARE = 0.28;
    private static final double FIT_SHARE_OF_REST = 0.8;
    private static final int MIN_RATE_SAMPLES = 8;
    private static final int MIN_BLOCKS = 16;
    private static final int MAX_FIT_SWEEPS = 300;
    private static final int MAX_FRESH_SWEEPS = 100;
    private static final double TOO_DISTURBED = 0.7;
    private static final double TRUSTED_ERROR = 0.05;

    private final Subject subject;
    private final CalibrationSettings settings;
    private final Surface surface;
    private final Prober prober;
    private final RandomGenerator random;
    private final List<String> notes = new ArrayList<>();

    private Calibrator(Subject subject, CalibrationSettings settings, Surface surface, Prober prober) {
        this.subject = subject;
        this.settings = settings;
        this.surface = surface;
        this.prober = prober;
        this.random = new SplittableRandom(settings.seed());
    }

    static Measurements run(Subject subject, CalibrationSettings settings) {
        long unitBytes = Math.max(settings.blockBytes(), Units.MIB);
        Surface surface = new Surface(subject.written(), unitBytes);
        if (surface.writtenBytes() < MIN_BLOCKS * unitBytes) {
            throw NothingToMeasureException.tooLittle(subject, surface.writtenBytes(), MIN_BLOCKS * unitBytes);
        }
        try (Prober prober =
                new Prober(subject, surface, settings, Math.max(settings.blockBytes(), RateSurvey.MAX_CHUNK_BYTES))) {
            return new Calibrator(subject, settings, surface, prober).measure();
        }
    }

    private Measurements measure() {
        RateSurvey survey = new RateSurvey(prober, surface, settings.blockBytes(), random);
        List<RateSample> rates = survey.run(ZONE_SHARE);
        if (rates.size() < MIN_RATE_SAMPLES) {
            throw prober.fault("transfers")
                    .orElseGet(() -> surface.countRuns(survey.sampleBytes()) < MIN_RATE_SAMPLES
                            ? NothingToMeasureException.scattered(subject, survey.sampleBytes())
                            : shortBudget("transfers", survey, 0));
        }
        Zoning zoning = new Zoning(rates);
        long capacityBytes = subject.device().capacityBytes();
        boolean flash = !survey.seeks() && !zoning.fallsInward();
        Profile zones = new Profile(
                subject.name(),
                0,
                0,
                0,
                flash || settings.engine().queueDepth() > 1 ? 0 : rounded(survey.deliveryMillis()),
                null,
                flash ? zoning.oneZone(capacityBytes) : zoning.zones(capacityBytes),
                Origin.UNKNOWN);

        SweepSurvey sweeper = new SweepSurvey(prober, surface, zones, settings, random);
        List<SweepSample> sweeps = sweeper.run(FIT_SHARE_OF_REST, MAX_FIT_SWEEPS);
        List<SweepSample> typical = SwitchFit.canFit(sweeps) ? SwitchFit.typical(sweeps) : sweeps;
        List<SweepSample> fresh = sweeper.run(1, MAX_FRESH_SWEEPS);
        if (!SwitchFit.canFit(typical) || fresh.isEmpty()) {
            throw prober.fault("sweeps").orElseGet(() -> shortBudget("sweeps", survey, sweeper.millisPerRead()));
        }
        if (prober.disturbedShare() > TOO_DISTURBED) {
            throw prober.busy();
        }
        SwitchFit fit = SwitchFit.of(typical);
        Profile profile = new Profile(
                subject.name(),
                rounded(fit.slopeMillis()),
                rounded(fit.offsetMillis()),
                rounded(fit.spreadMillis()),
                zones.deliveryMillis(),
                survey.seeks() && settings.engine().queueDepth() == 1 ? SeekFit.of(typical, fit) : null,
                zones.zones(),
                Origin.UNKNOWN);
        Calibration calibration = new Calibration(
                Instant.now().truncatedTo(ChronoUnit.SECONDS).toString(),
                subject.identity(),
                settings.engine().kind().toString(),
                settings.engine().queueDepth(),
                settings.blockBytes(),
                sweeper.minReads(),
                sweeper.maxReads(),
                rounded(fit.slopeMarginMillis()),
                rounded(fit.offsetMarginMillis()),
                validate(profile, fresh),
                prober.unreadable());
        noteDevice(survey, flash);
        noteRun(calibration, sweeps.size() - typical.size(), sweeps.size());
        return new Measurements(
                profile.withOrigin(new Origin(notes, calibration)),
                zoning.samples(),
                without(rates, zoning.samples()),
                typical,
                without(sweeps, typical),
                fresh);
    }

    /** Suggests the budget in which each phase would get over twice its fewest measurements, at the pace seen so far. */
    private PlatterException shortBudget(String what, RateSurvey survey, double sweptMillisPerRead) {
        // Without seeks, the survey ends with its even spread.
        double ratesMillis =
                survey.slowSurveyMillis(2 * MIN_RATE_SAMPLES + 1) / (survey.seeks() ? ZONE_SHARE : ZONE_SHARE / 2);
        double sweepMillis = (settings.minReads() + settings.maxReads())
                / 2.0
                * Math.max(sweptMillisPerRead, survey.slowReadMillis(settings.blockBytes()));
        double sweepsMillis = (2 * SwitchFit.MIN_SWEEPS + 1) * sweepMillis / ((1 - ZONE_SHARE) * FIT_SHARE_OF_REST);
        long enoughMillis = Math.max(2 * settings.budget().toMillis(), (long) Math.max(ratesMillis, sweepsMillis));
        return new ShortBudgetException(subject.device().name(), what, Duration.ofMillis(enoughMillis));
    }

    /** No sweep is left out for being badly predicted, or the check could not fail. */
    private static Calibration.Validation validate(Profile profile, List<SweepSample> fresh) {
        double predictedMillis = fresh.stream()
                .mapToDouble(sweep -> sweep.predictedMillis(profile))
                .sum();
        double measuredMillis =
                fresh.stream().mapToDouble(SweepSample::measuredMillis).sum();
        double absoluteError = fresh.stream()
                .mapToDouble(sweep -> Math.abs(sweep.predictedMillis(profile) / sweep.measuredMillis() - 1))
                .average()
                .orElseThrow();
        return new Calibration.Validation(
                fresh.size(), rounded(predictedMillis / measuredMillis - 1), rounded(absoluteError));
    }

    private void noteDevice(RateSurvey survey, boolean flash) {
        subject.directIoCaveat()
                .ifPresent(
                        caveat -> notes.add("These figures may be those of memory and not of a disk: " + caveat + "."));
        noteIf(flash, "Random reads need no positioning time, so this is flash, or a cache in front of the disk.");
        double writtenShare = (double) surface.writtenBytes() / subject.device().capacityBytes();
        noteIf(
                writtenShare < 0.95,
                "Only " + percent(writtenShare)
                        + " of the device holds data. Its holes were not read, and have the rate of the nearest data.");
        noteIf(
                survey.hollowSamples() > 0,
                survey.hollowSamples()
                        + " samples were zeros that came too fast for the medium. They count as unwritten space, and were left out.");
        noteIf(
                survey.sawOnlyInstantZeros(),
                "Every sample was zeros. A blank or trimmed device may answer those without reading, so calibrate again once it holds data.");
        noteIf(
                surface.writtenBytes() < 0.95 * Surface.CACHE_GUARD_BYTES,
                "With only " + Units.formatBytes(surface.writtenBytes())
                        + " to read, a drive's cache may have answered some reads.");
    }

    private void noteRun(Calibration calibration, int outliers, int sweeps) {
        noteIf(
                calibration.maxReads() < settings.maxReads(),
                "The device is too small for longer sweeps than " + calibration.maxReads() + " reads.");
        noteIf(
                prober.disturbedShare() > 0.1,
                "Other I/O, or a busy machine, disturbed " + percent(prober.disturbedShare())
                        + " of the measurements. Those were left out; calibrate again when it is quiet.");
        noteIf(
                prober.stalls() > 0,
                "The device stalled " + prober.stalls() + (prober.stalls() == 1 ? " time" : " times")
                        + ", as shingled or failing drives do. The profile leaves stalls out, but streams will feel them.");
        noteIf(
                outliers > sweeps / 20,
                outliers + " of " + sweeps + " sweeps were outliers, and were left out of the fit.");
        List<ByteRange> unreadable = calibration.unreadable();
        noteIf(
                !unreadable.isEmpty(),
                unreadable.size() + " reads failed and were skipped, at bytes "
                        + unreadable.stream()
                                .limit(5)
                                .map(range -> range.startByte() + "-" + (range.endByte() - 1))
                                .collect(Collectors.joining(", "))
                        + (unreadable.size() > 5 ? " and others that the profile lists" : "")
                        + "; check the drive's health.");
        noteIf(
                Math.abs(calibration.validation().meanError()) > TRUSTED_ERROR,
                "The profile missed fresh sweeps by "
                        + percent(Math.abs(calibration.validation().meanError()))
                        + ", so do not trust it; calibrate again with a larger --budget, on an idle disk.");
    }

    private void noteIf(boolean applies, String note) {
        if (applies) {
            notes.add(note);
        }
    }

    private static String percent(double share) {
        return share < 0.01 ? "under 1%" : Math.round(100 * share) + "%";
    }

    static double rounded(double value) {
        return Math.round(value * 1e4) / 1e4;
    }

    private static <T> List<T> without(List<T> all, List<T> some) {
        return all.stream().filter(each -> !some.contains(each)).toList();
    }
}
