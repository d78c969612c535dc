package dev.platter.devices.calibration;

import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.hipparchus.stat.descriptive.rank.Median;

/** Estimates that a few wild values do not move. */
final class Robust {
    /** Turns a median absolute deviation into a standard deviation, for normal noise. */
    private static final double MAD_TO_SIGMA = 1.4826;

    private Robust() {}

    static double median(DoubleStream values) {
        return new Median().evaluate(values.toArray());
    }

    /** The standard deviation of values that scatter around zero. */
    static double spread(DoubleStream deviations) {
        return MAD_TO_SIGMA * median(deviations.map(Math::abs));
    }

    /** Theil and Sen's slope: the median of the slopes between all pairs of points. */
    static double slope(double[] x, double[] y) {
        return median(IntStream.range(0, x.length)
                .boxed()
                .flatMapToDouble(first -> IntStream.range(0, first)
                        .filter(second -> x[second] != x[first])
                        .mapToDouble(second -> (y[first] - y[second]) / (x[first] - x[second]))));
    }
}
