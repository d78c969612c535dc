package dev.platter.devices.calibration;

import java.util.List;
import java.util.function.ToDoubleFunction;
import org.hipparchus.distribution.continuous.TDistribution;

/**
 * The line {@code slope × reads + offset} through sweeps' switch times (thesis 2.1). A robust line finds the outliers;
 * least squares then fits the rest. Its confidence intervals allow for a variance that grows with the reads.
 *
 * @param spreadMillis the standard deviation that each read adds
 * @param slopeMarginMillis half the width of the slope's 95% confidence interval
 * @param offsetMarginMillis the same for the offset
 */
record SwitchFit(
        double slopeMillis,
        double offsetMillis,
        double spreadMillis,
        double slopeMarginMillis,
        double offsetMarginMillis) {
    static final int MIN_SWEEPS = 5;

    private static final double OUTLIER_SIGMAS = 4;

    /** A full stroke and a full turn together stay below this many usual switches. */
    private static final double RETRY_FACTOR = 6;

    /** A sweep that is off by less than this share is never an outlier, however quiet the others are. */
    private static final double LEAST_OUTLIER = 0.1;

    /** The sweeps that are not far from the rest. They must have at least two lengths. */
    static List<SweepSample> typical(List<SweepSample> all) {
        double usualMillis = Robust.median(
                all.stream().flatMap(sweep -> sweep.seeks().stream()).mapToDouble(SweepSample.Seek::switchMillis));
        List<SweepSample> sweeps =
                all.stream().filter(sweep -> !hasRetry(sweep, usualMillis)).toList();
        if (!canFit(sweeps)) {
            return all;
        }
        double slope = Robust.slope(
                sweeps.stream().mapToDouble(SweepSample::reads).toArray(),
                sweeps.stream().mapToDouble(SweepSample::switchMillis).toArray());
        double offset = Robust.median(sweeps.stream().mapToDouble(sweep -> residual(sweep, slope, 0)));
        double spread = Robust.spread(
                sweeps.stream().mapToDouble(sweep -> residual(sweep, slope, offset) / Math.sqrt(sweep.reads())));
        return sweeps.stream()
                .filter(new SwitchFit(slope, offset, spread, 0, 0)::isTypical)
                .toList();
    }

    static boolean canFit(List<SweepSample> sweeps) {
        return sweeps.size() >= MIN_SWEEPS
                && sweeps.stream().map(SweepSample::reads).distinct().count() > 1;
    }

    static SwitchFit of(List<SweepSample> sweeps) {
        double meanReads = sum(sweeps, SweepSample::reads) / sweeps.size();
        double meanMillis = sum(sweeps, SweepSample::switchMillis) / sweeps.size();
        double readsSquares = sum(sweeps, sweep -> Math.pow(sweep.reads() - meanReads, 2));
        ToDoubleFunction<SweepSample> pullOnSlope = sweep -> (sweep.reads() - meanReads) / readsSquares;
        ToDoubleFunction<SweepSample> pullOnOffset =
                sweep -> 1.0 / sweeps.size() - meanReads * pullOnSlope.applyAsDouble(sweep);
        double freeSlope = sum(sweeps, sweep -> pullOnSlope.applyAsDouble(sweep) * sweep.switchMillis());
        // Neither term can be negative; on flash, noise alone would often make one so.
        double slope = Math.clamp(freeSlope, 0, Math.max(0, meanMillis / meanReads));
        double offset = Math.max(0, meanMillis - slope * meanReads);
        double variance =
                sum(sweeps, sweep -> Math.pow(residual(sweep, slope, offset), 2) / sweep.reads()) / (sweeps.size() - 2);
        double quantile = new TDistribution(sweeps.size() - 2).inverseCumulativeProbability(0.975);
        return new SwitchFit(
                slope,
                offset,
                Math.sqrt(variance),
                quantile
                        * Math.sqrt(variance
                                * sum(sweeps, sweep -> sweep.reads() * Math.pow(pullOnSlope.applyAsDouble(sweep), 2))),
                quantile
                        * Math.sqrt(variance
                                * sum(
                                        sweeps,
                                        sweep -> sweep.reads() * Math.pow(pullOnOffset.applyAsDouble(sweep), 2))));
    }

    private boolean isTypical(SweepSample sweep) {
        return Math.abs(residual(sweep, slopeMillis, offsetMillis))
                <= Math.max(
                        OUTLIER_SIGMAS * spreadMillis * Math.sqrt(sweep.reads()),
                        LEAST_OUTLIER * sweep.measuredMillis());
    }

    /** A retried read hides in a long sweep's total, but stands out among the single reads. */
    private static boolean hasRetry(SweepSample sweep, double usualMillis) {
        double limitMillis = RETRY_FACTOR * Math.max(1, usualMillis) + sweep.transferMillis() / sweep.reads() / 2;
        return sweep.seeks().stream().anyMatch(seek -> seek.switchMillis() > limitMillis);
    }

    private static double residual(SweepSample sweep, double slope, double offset) {
        return sweep.switchMillis() - slope * sweep.reads() - offset;
    }

    private static double sum(List<SweepSample> sweeps, ToDoubleFunction<SweepSample> term) {
        return sweeps.stream().mapToDouble(term).sum();
    }
}
