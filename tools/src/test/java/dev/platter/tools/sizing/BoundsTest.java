package dev.platter.tools.sizing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.hipparchus.special.Beta;
import org.hipparchus.util.CombinatoricsUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BoundsTest {
    private static Codings codings(int need, int fragments) {
        return new Codings(need, new TreeMap<>(Map.of(fragments, 1.0)));
    }

    private static List<Integer> setsOf(int disks, int size) {
        return IntStream.range(0, 1 << disks)
                .filter(set -> Integer.bitCount(set) == size)
                .boxed()
                .toList();
    }

    /** By plain convolution, which only adds positive numbers and so keeps its precision in the tail. */
    private static double[] sumOf(double[] chances, int draws) {
        double[] sum = {1};
        for (int draw = 0; draw < draws; draw++) {
            double[] next = new double[sum.length + chances.length - 1];
            for (int total = 0; total < sum.length; total++) {
                for (int value = 0; value < chances.length; value++) {
                    next[total + value] += sum[total] * chances[value];
                }
            }
            sum = next;
        }
        return sum;
    }

    private static double tail(double[] sum, int from) {
        return Arrays.stream(sum).skip(from).sum();
    }

    @Test
    void tailsMatchConvolutionHoweverSmall() {
        RandomGenerator random = new SplittableRandom(1);
        double smallest = 1;
        for (int round = 0; round < 1000; round++) {
            double[] weights = random.doubles(random.nextInt(2, 6))
                    .map(u -> Math.pow(u, random.nextInt(1, 8)))
                    .toArray();
            double[] chances = Arrays.stream(weights)
                    .map(weight -> weight / Arrays.stream(weights).sum())
                    .toArray();
            int draws = random.nextInt(1, 120);
            double[] sum = sumOf(chances, draws);
            int target = random.nextInt(sum.length + 1);
            double expected = tail(sum, target);

            assertThat(Math.exp(SumTail.logChance(chances, draws, target, Double.NEGATIVE_INFINITY)))
                    .as("%s x %d reach %d", Arrays.toString(chances), draws, target)
                    .isCloseTo(expected, within(1e-290 + 1e-6 * expected));
            smallest = expected > 0 ? Math.min(smallest, expected) : smallest;
        }
        assertThat(smallest).isLessThan(1e-100);
    }

    @ParameterizedTest
    @CsvSource({"1, 2, 0, 7", "1, 3, 2, 9", "2, 3, 0, 12", "2, 3, 1, 14", "3, 4, 1, 19", "1, 2, 2, 14"})
    void theBoundIsTheSumOverEverySetOfDisks(int need, int fragments, int failed, int load) {
        int disks = 7;
        int requests = 30;
        int live = (1 << (disks - failed)) - 1;
        List<Integer> blocks = setsOf(disks, fragments);
        double expected = 0;
        for (int set = 1; set <= live; set++) {
            double[] forced = new double[need + 1];
            for (int block : blocks) {
                boolean lost = Integer.bitCount(block & live) < need;
                forced[lost ? 0 : Math.max(0, need - Integer.bitCount(block & live & ~set))] += 1.0 / blocks.size();
            }
            expected += tail(sumOf(forced, requests), (load - 1) * Integer.bitCount(set) + 1);
        }

        assertThat(expected).isStrictlyBetween(0.0, 1.0);
        assertThat(new OverloadBound(disks, failed, codings(need, fragments)).probability(requests, load))
                .isCloseTo(expected, withinPercentage(1e-6));
    }

    @Test
    void aFailedDiskAmongAThousandFollowsTheThesisEquation() {
        int disks = 1000;
        int requests = 10_000;
        int load = 14;
        double expected = 0;
        for (int size = 1; (load - 1) * size < requests; size++) {
            int target = (load - 1) * size + 1;
            double inside = size * (size + 1.0) / (disks * (disks - 1.0));
            expected += Math.exp(CombinatoricsUtils.binomialCoefficientLog(disks - 1, size)
                    + Math.log(Beta.regularizedBeta(inside, target, requests - target + 1)));
        }

        assertThat(expected).isStrictlyBetween(0.0, 1e-29);
        assertThat(new OverloadBound(disks, 1, codings(1, 2)).probability(requests, load))
                .isCloseTo(expected, withinPercentage(1e-4));
    }

    @Test
    void theInversesStopWhereTheBoundTurns() {
        OverloadBound bound = new OverloadBound(20, 1, codings(2, 3));
        int requests = bound.mostRequests(30, 1e-12);

        assertThat(bound.probability(requests, 30)).isLessThanOrEqualTo(1e-12);
        assertThat(bound.probability(requests + 1, 30)).isGreaterThan(1e-12);
        assertThat(bound.lowestLoad(requests, 1e-12)).isEqualTo(30);
        assertThat(bound.lowestLoad(requests + 1, 1e-12)).isEqualTo(31);
    }

    @Test
    void linearSelectionMatchesEverySequenceOfPairs() {
        int disks = 4;
        int requests = 7;
        List<Integer> pairs = setsOf(disks, 2);
        int sequences = (int) Math.pow(pairs.size(), requests);
        double[] byHighest = new double[requests + 1];
        for (int sequence = 0; sequence < sequences; sequence++) {
            int[] loads = new int[disks];
            int highest = 0;
            for (int request = 0, rest = sequence; request < requests; request++, rest /= pairs.size()) {
                int pair = pairs.get(rest % pairs.size());
                int first = Integer.numberOfTrailingZeros(pair);
                int second = 31 - Integer.numberOfLeadingZeros(pair);
                highest = Math.max(highest, ++loads[loads[second] < loads[first] ? second : first]);
            }
            byHighest[highest] += 1.0 / sequences;
        }

        LinearLoads exact = LinearLoads.of(disks, 2, requests, 4);
        for (int load = 1; load <= requests; load++) {
            assertThat(exact.atLeast(load)).isCloseTo(tail(byHighest, load), within(1e-9));
        }
    }

    @Test
    void hiccupFreeLoadsFollowAlemanysEquationAsProved() {
        assertThat(IntStream.rangeClosed(1, 9).map(copies -> Guarantees.hiccupFreeRequests(50, 5, copies, 3000)))
                .containsExactly(0, 0, 14, 40, 65, 86, 104, 118, 130);
    }

    @Test
    void aThresholdIsFoundFromAnyGuess() {
        for (int turn = 2; turn <= 21; turn++) {
            for (int guess = 0; guess <= 25; guess++) {
                int edge = turn;
                assertThat(Threshold.last(3, 20, guess, number -> number <= edge))
                        .isEqualTo(Math.min(20, turn));
                assertThat(Threshold.first(3, 20, guess, number -> number >= edge))
                        .isEqualTo(Math.max(3, turn));
            }
        }
    }
}
