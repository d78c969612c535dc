package dev.platter.tools.replay;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/** Draws indexes in proportion to their weights. */
final class Odds {
    private final double[] cumulative;

    Odds(double[] weights) {
        cumulative = weights.clone();
        Arrays.parallelPrefix(cumulative, Double::sum);
    }

    /** The Zipf-like shares of ranks from 1, as 1 / rank^(1 - theta): pure Zipf at 0, and even at 1. */
    static double[] zipf(int ranks, double theta) {
        double[] weights = IntStream.rangeClosed(1, ranks)
                .mapToDouble(rank -> Math.pow(rank, theta - 1))
                .toArray();
        double total = Arrays.stream(weights).sum();
        return Arrays.stream(weights).map(weight -> weight / total).toArray();
    }

    int draw(RandomGenerator random) {
        int found = Arrays.binarySearch(cumulative, random.nextDouble(cumulative[cumulative.length - 1]));
        return found < 0 ? -found - 1 : found;
    }
}
