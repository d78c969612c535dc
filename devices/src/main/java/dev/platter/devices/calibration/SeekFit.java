package dev.platter.devices.calibration;

import dev.platter.devices.profile.SeekCurve;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.hipparchus.stat.descriptive.rank.Percentile;
import org.hipparchus.stat.regression.OLSMultipleLinearRegression;

/**
 * The seek curve and the time of a turn, from reads that the drive had one at a time. Each waits for a share of a turn
 * that is equally likely to be any, so the band that they scatter in is one turn wide.
 *
 * @param meanBaseMillis the curve's constant, with half a turn in it
 */
record SeekFit(double meanBaseMillis, double rootMillis, double linearMillis, double rotationMillis, int reads) {
    /** With fewer reads, the curve would add more noise than it takes away. */
    private static final int MIN_READS = 100;

    private static final double TAIL_PERCENT = 5;

    /** The two terms are so alike that a linear one which is mere noise would bend the curve's short end. */
    private static final double LINEAR_STANDARD_ERRORS = 3;

    /** A read this many turns off the curve was retried, or came from the cache. */
    private static final double OUTLIER_TURNS = 0.75;

    static Optional<SeekFit> of(List<SweepSample.Seek> all) {
        List<SweepSample.Seek> seeks =
                all.stream().filter(seek -> seek.distance() > 0).toList();
        if (seeks.size() < MIN_READS) {
            return Optional.empty();
        }
        SeekFit rough = fit(seeks, true);
        return Optional.of(fit(
                seeks.stream()
                        .filter(seek -> Math.abs(rough.residualMillis(seek)) <= OUTLIER_TURNS * rough.rotationMillis)
                        .toList(),
                true));
    }

    SeekCurve beside(SwitchFit line) {
        return new SeekCurve(
                Calibrator.rounded(meanBaseMillis),
                Calibrator.rounded(rootMillis),
                Calibrator.rounded(linearMillis),
                Calibrator.rounded(rotationMillis / Math.sqrt(12)),
                Calibrator.rounded(line.slopeMillis()),
                Calibrator.rounded(line.offsetMillis()));
    }

    private double residualMillis(SweepSample.Seek seek) {
        return seek.switchMillis()
                - meanBaseMillis
                - rootMillis * Math.sqrt(seek.distance())
                - linearMillis * seek.distance();
    }

    private static SeekFit fit(List<SweepSample.Seek> seeks, boolean withLinear) {
        OLSMultipleLinearRegression regression = new OLSMultipleLinearRegression();
        regression.newSampleData(
                seeks.stream().mapToDouble(SweepSample.Seek::switchMillis).toArray(),
                seeks.stream()
                        .map(seek -> Arrays.copyOf(
                                new double[] {Math.sqrt(seek.distance()), seek.distance()}, withLinear ? 2 : 1))
                        .toArray(double[][]::new));
        double[] terms = Arrays.copyOf(regression.estimateRegressionParameters(), 3);
        if (withLinear
                && terms[2] < LINEAR_STANDARD_ERRORS * regression.estimateRegressionParametersStandardErrors()[2]) {
            return fit(seeks, false);
        }
        Percentile residuals = new Percentile();
        residuals.setData(regression.estimateResiduals());
        double bandMillis = residuals.evaluate(100 - TAIL_PERCENT) - residuals.evaluate(TAIL_PERCENT);
        return new SeekFit(
                terms[0], terms[1], terms[2], Math.max(0.01, bandMillis / (1 - TAIL_PERCENT / 50)), seeks.size());
    }
}
