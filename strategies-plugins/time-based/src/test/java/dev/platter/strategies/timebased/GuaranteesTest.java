package dev.platter.strategies.timebased;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.platter.api.Batch;
import dev.platter.api.Disk;
import dev.platter.api.Fragment;
import dev.platter.api.Layout;
import dev.platter.api.Plan;
import dev.platter.api.Relaxation;
import dev.platter.api.Request;
import dev.platter.api.Retrieval;
import dev.platter.api.Strategy;
import dev.platter.testkit.Batches;
import dev.platter.testkit.Plans;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class GuaranteesTest {
    private static final double ERROR = 1e-4;

    private final Batches batches = new Batches(1);
    private final RandomGenerator random = new SplittableRandom(1);
    private final Retrieval rounding = LpRounding.STRATEGY.create(Map.of(), 1);
    private final Retrieval matching = LpMatching.STRATEGY.create(Map.of("split", "false"), 1);

    @Test
    void roundingAddsAtMostOneSlopeForEachOtherDisk() {
        samples(List.of(Layout.replicas(1), Layout.replicas(2), Layout.replicas(3)))
                .forEach(batch -> {
                    double slope = batch.disks().stream()
                            .mapToDouble(Disk::switchSlopeMillis)
                            .max()
                            .orElseThrow();
                    assertWithin(rounding, batch, (batch.disks().size() - 1) * slope);
                });
    }

    @Test
    void balanceIsNeverWorseThanMatchingAndNeverBelowTheBound() {
        Retrieval balance = Balance.STRATEGY.create(Map.of("effort", "0.02"), 1);
        Retrieval thesis = LpMatching.STRATEGY.create(Map.of(), 1);
        samples(Batches.LAYOUTS)
                .forEach(batch -> assertThat(Plans.checked(balance, batch).periodMillis())
                        .isBetween(
                                Relaxation.solve(batch).lowerBoundMillis() - ERROR,
                                Plans.checked(thesis, batch).periodMillis()));
    }

    @ParameterizedTest
    @CsvSource({"50, 1.055", "100, 1.030", "250, 1.012"})
    void balanceComesCloseToTheBound(int requests, double ratio) {
        List<Batch> drawn =
                Stream.generate(() -> batches.mirrored(10, requests)).limit(40).toList();
        double boundMillis = drawn.stream()
                .mapToDouble(batch -> Relaxation.solve(batch).lowerBoundMillis())
                .average()
                .orElseThrow();
        assertThat(Plans.meanPeriodMillis(Balance.STRATEGY.create(Map.of(), 1), drawn.size(), drawn.iterator()::next)
                        / boundMillis)
                .isLessThan(ratio);
    }

    @Test
    void matchingAddsAtMostOneRead() {
        samples(Batches.LAYOUTS).forEach(batch -> {
            double longestRead = batch.requests().stream()
                    .flatMap(request -> request.fragments().stream())
                    .mapToDouble(read -> read.transferMillis()
                            + batch.disks().get(read.disk()).switchSlopeMillis())
                    .max()
                    .orElseThrow();
            assertWithin(matching, batch, longestRead);
        });
    }

    @ParameterizedTest
    @ValueSource(ints = {10, 50, 250})
    void theRatiosOfTheorems46And47Hold(int requests) {
        double leastMillis = requests / 10.0 * (22 + 14.3) + 9.3;
        for (int round = 0; round < 50; round++) {
            Batch batch = batches.mirrored(10, requests);
            double bound = Relaxation.solve(batch).lowerBoundMillis();
            assertThat(Plans.checked(rounding, batch).periodMillis() / bound)
                    .isBetween(1.0, 1 + 10 * 14.3 / leastMillis);
            assertThat(Plans.checked(matching, batch).periodMillis() / bound)
                    .isBetween(1.0, 1 + (45.7 + 14.3) / leastMillis);
        }
    }

    @Test
    void noOtherRoundingOfTheRelaxationIsShorter() {
        samples(Batches.LAYOUTS)
                .forEach(batch -> assertThat(Plans.checked(matching, batch).periodMillis())
                        .isCloseTo(shortestRounding(Relaxation.solve(batch), new Plan(batch), 0, 0, 0), within(ERROR)));
    }

    @Test
    void theSplitStepNeverLengthensAPeriod() {
        Retrieval whole = ListScheduling.STRATEGY.create(Map.of("split", "false"), 1);
        samples(Batches.LAYOUTS).forEach(batch -> {
            Plan plan = Plans.checked(whole, batch);
            double before = plan.periodMillis();
            SplitStep.apply(plan);
            assertThat(plan.periodMillis()).isLessThanOrEqualTo(before + ERROR);
        });
    }

    @Test
    void theSplitStepMakesTwoDisksFinishTogether() {
        Request request = new Request(1, List.of(new Fragment(0, 30), new Fragment(1, 60)));
        Batch batch = new Batch(List.of(new Disk(2, 5), new Disk(2, 5)), List.of(request));
        Plan plan = Plans.checked(ListScheduling.STRATEGY.create(Map.of(), 1), batch);
        assertThat(plan.fraction(0, 1)).isCloseTo(1 / 3.0, within(1e-12));
        assertThat(plan.periodMillis()).isCloseTo(27, within(1e-12));
    }

    @Test
    void roundingRaisesTheLargestOfThreeSharesAtTheCostOfTheSlowestSubblock() {
        Request request = new Request(2, List.of(new Fragment(0, 10), new Fragment(1, 12), new Fragment(2, 15)));
        Plan plan = Plans.checked(rounding, new Batch(Collections.nCopies(3, new Disk(0, 0)), List.of(request)));
        assertThat(new double[] {plan.fraction(0, 0), plan.fraction(0, 1), plan.fraction(0, 2)})
                .containsExactly(new double[] {1, 2 / 3.0, 1 / 3.0}, within(1e-9));
    }

    @Test
    void anyNeedIsServed() {
        Batch fives = batches.random(Layout.replicas(5), 7, 40);
        for (int count = 1; count <= 40; count++) {
            List<Request> requests = fives.requests().stream()
                    .limit(count)
                    .map(request -> new Request(random.nextInt(1, 6), request.fragments()))
                    .toList();
            for (Strategy<Retrieval> strategy : new TimeBasedPlugin().retrievals()) {
                assertWithin(strategy.create(Map.of(), 1), new Batch(fives.disks(), requests), 1000);
            }
        }
    }

    private Stream<Batch> samples(List<Layout> layouts) {
        return IntStream.range(0, 300).mapToObj(round -> {
            Batch batch = batches.mixed(layouts, random.nextInt(4, 10), random.nextInt(1, 40));
            return switch (round % 3) {
                case 0 -> batch;
                case 1 -> batches.onUnequalDisks(batch);
                default -> Batches.retimed(batch, _ -> 5);
            };
        });
    }

    private static void assertWithin(Retrieval retrieval, Batch batch, double marginMillis) {
        double bound = Relaxation.solve(batch).lowerBoundMillis();
        assertThat(Plans.checked(retrieval, batch).periodMillis()).isBetween(bound, bound + marginMillis + ERROR);
    }

    /** Tries every way to read or leave the fragments that the relaxation reads in part. */
    private static double shortestRounding(Relaxation relaxation, Plan plan, int request, int fragment, int reads) {
        if (request == plan.batch().requests().size()) {
            return plan.periodMillis();
        }
        Request current = plan.batch().requests().get(request);
        if (fragment == current.fragments().size()) {
            return reads == current.need() ? shortestRounding(relaxation, plan, request + 1, 0, 0) : Double.MAX_VALUE;
        }
        double share = relaxation.fraction(request, fragment);
        double shortest = Double.MAX_VALUE;
        for (int read = (int) Math.floor(share); read <= Math.ceil(share); read++) {
            plan.read(request, fragment, read);
            shortest = Math.min(shortest, shortestRounding(relaxation, plan, request, fragment + 1, reads + read));
        }
        return shortest;
    }
}
