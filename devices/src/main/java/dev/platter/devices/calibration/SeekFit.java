package dev.platter.devices.calibration;

import dev.platter.devices.profile.SeekCurve;
import java.util.Arrays;
import java.util.List;
import org.hipparchus.stat.regression.OLSMultipleLinearRegression;
import org.jspecify.annotations.Nullable;

/** Fits a {@link SeekCurve} to the single reads of the timed sweeps. */
final class SeekFit {
    /** With fewer reads, the curve would add more noise than it takes away. */
    private static final int MIN_READS = 200;

    private SeekFit() {}

    static @Nullable SeekCurve of(List<SweepSample> sweeps, SwitchFit line) {
        List<SweepSample.Seek> seeks =
                sweeps.stream().flatMap(sweep -> sweep.seeks().stream()).toList();
        if (seeks.size() < MIN_READS) {
            return null;
        }
        OLSMultipleLinearRegression regression = new OLSMultipleLinearRegression();
        regression.newSampleData(
                seeks.stream().mapToDouble(SweepSample.Seek::switchMillis).toArray(),
                seeks.stream()
                        .map(seek -> new double[] {Math.sqrt(seek.distance()), seek.distance()})
                        .toArray(double[][]::new));
        double[] terms = Arrays.stream(regression.estimateRegressionParameters())
                .map(Calibrator::rounded)
                .toArray();
        return new SeekCurve(
                terms[0],
                terms[1],
                terms[2],
                Calibrator.rounded(regression.estimateRegressionStandardError()),
                Calibrator.rounded(line.slopeMillis()),
                Calibrator.rounded(line.offsetMillis()));
    }
}
