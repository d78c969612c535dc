package dev.platter.tools.sizing;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.hipparchus.complex.Complex;

/**
 * The chance that n independent draws of a small whole number add up to at least a target, to some ten digits however
 * small it is.
 *
 * <p>Each value v is first weighted by e^(θv), with θ such that the target becomes the typical sum. The weighted sum has
 * ordinary probabilities near the target, which the inverse Fourier transform of its characteristic function gives
 * without underflow or cancellation. Taking the weights out again is one factor, Chernoff's bound, kept as a logarithm.
 * The cost is O(√n), where the multinomial sum of the thesis's equation 5.16 takes O(n²) for three values.
 */
final class SumTail {
    private static final double MAX_TILT = 1000;
    private static final int BISECTIONS = 50;

    /** One draw under the weights, and the logarithm of their mean. */
    @SuppressWarnings("ArrayRecordComponent")
    private record Tilted(double[] chances, double logScale) {
        static Tilted of(double[] plain, double tilt) {
            double[] logs = IntStream.range(0, plain.length)
                    .mapToDouble(value -> Math.log(plain[value]) + tilt * value)
                    .toArray();
            double top = Arrays.stream(logs).max().orElseThrow();
            double logScale = top
                    + Math.log(
                            Arrays.stream(logs).map(log -> Math.exp(log - top)).sum());
            return new Tilted(
                    Arrays.stream(logs).map(log -> Math.exp(log - logScale)).toArray(), logScale);
        }

        double mean() {
            return expected(value -> value);
        }

        double variance() {
            double mean = mean();
            return expected(value -> (value - mean) * (value - mean));
        }

        Complex characteristic(double angle) {
            Complex turn = new Complex(Math.cos(angle), Math.sin(angle));
            Complex sum = Complex.ZERO;
            for (int value = chances.length - 1; value >= 0; value--) {
                sum = sum.multiply(turn).add(chances[value]);
            }
            return sum;
        }

        private double expected(IntToDoubleFunction function) {
            return IntStream.range(0, chances.length)
                    .mapToDouble(value -> chances[value] * function.applyAsDouble(value))
                    .sum();
        }
    }

    private SumTail() {}

    /**
     * The natural logarithm of the chance.
     *
     * @param chances of the values 0, 1, 2 and so on
     * @param negligibleLog a chance whose logarithm is surely below this may be given as none
     */
    static double logChance(double[] chances, int draws, long target, double negligibleLog) {
        int[] possible = IntStream.range(0, chances.length)
                .filter(value -> chances[value] > 0)
                .toArray();
        if (target <= (long) draws * possible[0]) {
            return 0;
        }
        if (target > (long) draws * possible[possible.length - 1]) {
            return Double.NEGATIVE_INFINITY;
        }
        Tilted plain = Tilted.of(chances, 0);
        if (target - 0.5 >= draws * plain.mean()) {
            return logUpperTail(chances, draws, target, negligibleLog);
        }
        int top = chances.length - 1;
        double[] mirrored = IntStream.rangeClosed(0, top)
                .mapToDouble(value -> chances[top - value])
                .toArray();
        return Math.log1p(-Math.exp(logUpperTail(mirrored, draws, (long) draws * top - target + 1, Math.log(1e-18))));
    }

    private static double logUpperTail(double[] chances, int draws, long target, double negligibleLog) {
        double tilt = tiltFor(chances, draws, target);
        Tilted draw = Tilted.of(chances, tilt);
        double logChernoff = draws * draw.logScale() - tilt * target;
        if (logChernoff < negligibleLog) {
            return Double.NEGATIVE_INFINITY;
        }
        // Sums this far apart fall on one point of the transform, so neither they nor their weights may matter.
        int points = (int) (24 * Math.sqrt(draws * draw.variance()) + 64 / tilt) + 64;
        double sum = 0;
        for (int point = 0; 2 * point <= points; point++) {
            double angle = 2 * Math.PI * point / points;
            Complex one = draw.characteristic(angle);
            double size = Math.pow(one.norm(), draws);
            if (size > 1e-20) {
                double phase = draws * one.getArgument() - angle * target;
                Complex fromTargetOn = Complex.ONE.subtract(new Complex(-tilt, -angle).exp());
                int withMirrorImage = point == 0 || 2 * point == points ? 1 : 2;
                sum += withMirrorImage
                        * size
                        * new Complex(0, phase).exp().divide(fromTargetOn).getReal();
            }
        }
        return logChernoff + Math.log(Math.max(0, sum / points));
    }

    /** Aims half a step short of the target, which may be the highest possible sum, and keeps clear of the pole at 0. */
    private static double tiltFor(double[] chances, int draws, long target) {
        double low = 1 / (1 + Math.sqrt(draws * Tilted.of(chances, 0).variance()));
        double high = MAX_TILT;
        for (int step = 0; step < BISECTIONS; step++) {
            double middle = (low + high) / 2;
            if (draws * Tilted.of(chances, middle).mean() < target - 0.5) {
                low = middle;
            } else {
                high = middle;
            }
        }
        return high;
    }
}
