package dev.platter.strategies.timebased;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.platter.api.Relaxation;
import dev.platter.api.Retrieval;
import dev.platter.testkit.Batches;
import dev.platter.testkit.Plans;
import dev.platter.testkit.Strategies;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Mean periods on ten thesis disks, simulated, against a recomputation of the thesis's model with SciPy and HiGHS. */
class ThesisMeansTest {
    private static final int BATCHES = 400;

    private final Batches batches = new Batches(1);

    @ParameterizedTest
    @CsvSource({"50, 208.6", "100, 399.9", "250, 975.5"})
    void lowerBound(int requests, double expectedMillis) {
        double mean = Stream.generate(() -> batches.mirrored(10, requests))
                .limit(BATCHES)
                .collect(Collectors.averagingDouble(
                        batch -> Relaxation.solve(batch).lowerBoundMillis()));
        assertThat(mean).isCloseTo(expectedMillis, withinPercentage(1));
    }

    @ParameterizedTest
    @CsvSource({
        "list, 50, 240", "list, 100, 448", "list, 250, 1081",
        "lp-rounding, 50, 236", "lp-rounding, 100, 428", "lp-rounding, 250, 1004"
    })
    void period(String name, int requests, double expectedMillis) {
        Retrieval retrieval = Strategies.retrieval(name);
        assertThat(Plans.meanPeriodMillis(retrieval, BATCHES, () -> batches.mirrored(10, requests)))
                .isCloseTo(expectedMillis, withinPercentage(1));
    }

    @ParameterizedTest
    @CsvSource({"50, 229", "100, 421", "250, 995"})
    void lpMatchingIsNoWorseThanTheBestMatching(int requests, double bestMatchingMillis) {
        assertThat(Plans.meanPeriodMillis(
                        Strategies.retrieval("lp-matching"), BATCHES, () -> batches.mirrored(10, requests)))
                .isLessThan(bestMatchingMillis);
    }
}
