package dev.platter.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.platter.api.AwkwardBatches.Times;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.ojalgo.optimisation.Expression;
import org.ojalgo.optimisation.ExpressionsBasedModel;
import org.ojalgo.optimisation.Optimisation;
import org.ojalgo.optimisation.Variable;

class RelaxationTest {
    private final RandomGenerator random = new SplittableRandom(1);

    @ParameterizedTest
    @EnumSource(names = {"EQUAL", "SMALL_INTEGERS", "THREE_ZONES", "UNIFORM"})
    void equalsOjAlgo(Times times) {
        for (int round = 0; round < 40; round++) {
            int disks = random.nextInt(1, 8);
            Batch batch = AwkwardBatches.draw(times, disks, random.nextInt(round % 2 == 0 ? 4 : 30), random);
            double expected = DoubleStream.concat(
                            DoubleStream.of(0), batch.disks().stream().mapToDouble(Disk::switchOffsetMillis))
                    .distinct()
                    .map(limit -> ojAlgoOptimum(batch, limit))
                    .min()
                    .orElseThrow();
            assertThat(Relaxation.solve(batch).lowerBoundMillis())
                    .as("%s", batch)
                    .isCloseTo(expected, within(1e-5));
        }
    }

    @ParameterizedTest
    @EnumSource
    void isBelowEveryPlanOfWholeReads(Times times) {
        for (int round = 0; round < 150; round++) {
            Batch batch = AwkwardBatches.draw(times, random.nextInt(1, 6), random.nextInt(5), random);
            assertThat(Relaxation.solve(batch).lowerBoundMillis())
                    .as("%s", batch)
                    .isLessThanOrEqualTo(
                            shortestPeriod(batch, new int[batch.requests().size()], 0));
        }
    }

    @ParameterizedTest
    @EnumSource
    void givesAForestOfSharesThatReachesItsBound(Times times) {
        for (int round = 0; round < 400; round++) {
            int disks = random.nextInt(1, round % 20 == 0 ? 80 : 10);
            assertOptimalVertex(
                    AwkwardBatches.draw(times, disks, random.nextInt(round % 2 == 0 ? 3 : 10 * disks), random));
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"EQUAL", "THREE_ZONES"})
    void solvesHundredsOfDisks(Times times) {
        assertOptimalVertex(AwkwardBatches.draw(times, 300, 5000, random));
    }

    @Test
    void roundingErrorStaysOffAVerySlowFragment() {
        for (int round = 0; round < 3000; round++) {
            List<Fragment> fragments = IntStream.range(0, 5)
                    .mapToObj(disk -> new Fragment(disk, Times.TEN_DECADES.draw(random)))
                    .toList();
            assertOptimalVertex(new Batch(Collections.nCopies(5, new Disk(0, 0)), List.of(new Request(1, fragments))));
        }
    }

    @Test
    void splitsNothingWhenEqualReadsDivideEvenly() {
        Request onPair = new Request(1, List.of(new Fragment(0, 5), new Fragment(1, 5)));
        Relaxation relaxation =
                Relaxation.solve(new Batch(Collections.nCopies(2, new Disk(1, 2)), Collections.nCopies(1000, onPair)));
        assertThat(relaxation.lowerBoundMillis()).isCloseTo(3002, within(1e-6));
        assertThat(IntStream.range(0, 1000).mapToObj(request -> relaxation.fraction(request, 0)))
                .containsOnly(0.0, 1.0);
    }

    @Test
    void leavesADiskIdleWhoseOffsetAloneIsTooLong() {
        Request request = new Request(1, List.of(new Fragment(0, 10), new Fragment(1, 1)));
        Relaxation relaxation = Relaxation.solve(
                new Batch(List.of(new Disk(1, 2), new Disk(1, 500), new Disk(1, 900)), List.of(request)));
        assertThat(relaxation.lowerBoundMillis()).isCloseTo(13, within(1e-9));
        assertThat(relaxation.fraction(0, 1)).isZero();
    }

    @Test
    void anEmptyBatchTakesAsLongAsItsBusiestDisk() {
        assertThat(Relaxation.solve(new Batch(List.of(), List.of())).lowerBoundMillis())
                .isZero();
        assertThat(Relaxation.solve(new Batch(List.of(new Disk(1, 90), new Disk(1, 2, 30, 0)), List.of()))
                        .lowerBoundMillis())
                .isCloseTo(32, within(1e-9));
    }

    @ParameterizedTest
    @ValueSource(doubles = {-1, Double.NaN, Double.POSITIVE_INFINITY})
    void refusesImpossibleTimes(double millis) {
        Batch batch = new Batch(List.of(new Disk(1, 1)), List.of(new Request(1, List.of(new Fragment(0, millis)))));
        assertThatThrownBy(() -> Relaxation.solve(batch))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining("finite and not negative");
    }

    private static void assertOptimalVertex(Batch batch) {
        Relaxation relaxation = Relaxation.solve(batch);
        List<Disk> disks = batch.disks();
        double[] workMillis = disks.stream().mapToDouble(Disk::loadMillis).toArray();
        int[] component = IntStream.range(0, disks.size()).toArray();
        double periodMillis = disks.stream()
                .mapToDouble(disk -> disk.loadMillis() > 0 ? disk.loadMillis() + disk.switchOffsetMillis() : 0)
                .max()
                .orElse(0);
        for (int index = 0; index < batch.requests().size(); index++) {
            Request request = batch.requests().get(index);
            double total = 0;
            List<Integer> linked = new ArrayList<>();
            for (int fragment = 0; fragment < request.fragments().size(); fragment++) {
                double share = relaxation.fraction(index, fragment);
                Fragment read = request.fragments().get(fragment);
                Disk disk = disks.get(read.disk());
                total += share;
                if (share != 0) {
                    workMillis[read.disk()] += share * (read.transferMillis() + disk.switchSlopeMillis());
                    periodMillis = Math.max(periodMillis, workMillis[read.disk()] + disk.switchOffsetMillis());
                }
                if (share != 0 && share != 1) {
                    assertThat(share).isStrictlyBetween(0.0, 1.0);
                    linked.add(component[read.disk()]);
                }
            }
            assertThat(total).isCloseTo(request.need(), within(1e-8));
            if (!linked.isEmpty()) {
                assertThat(linked)
                        .as("the trees that a split joins in %s", batch)
                        .doesNotHaveDuplicates();
                Arrays.setAll(
                        component, disk -> linked.contains(component[disk]) ? linked.getFirst() : component[disk]);
            }
        }
        assertThat(relaxation.lowerBoundMillis()).as("%s", batch).isBetween(periodMillis * (1 - 1e-7), periodMillis);
    }

    /** The thesis's program 4.7 to 4.10, on the disks that have load or an offset within the limit. */
    private static double ojAlgoOptimum(Batch batch, double offsetLimitMillis) {
        ExpressionsBasedModel model = new ExpressionsBasedModel();
        Variable period = model.addVariable().lower(0).weight(1);
        Map<Integer, Expression> rows = new HashMap<>();
        for (int index = 0; index < batch.disks().size(); index++) {
            Disk disk = batch.disks().get(index);
            if (disk.loadMillis() > 0 || disk.switchOffsetMillis() <= offsetLimitMillis) {
                rows.put(
                        index,
                        model.addExpression().set(period, 1).lower(disk.switchOffsetMillis() + disk.loadMillis()));
            }
        }
        for (Request request : batch.requests()) {
            List<Fragment> usable = request.fragments().stream()
                    .filter(fragment -> rows.containsKey(fragment.disk()))
                    .toList();
            if (usable.size() < request.need()) {
                return Double.POSITIVE_INFINITY;
            }
            Expression total = model.addExpression().level(request.need());
            for (Fragment fragment : usable) {
                Variable share = model.addVariable().lower(0).upper(1);
                total.set(share, 1);
                double slope = batch.disks().get(fragment.disk()).switchSlopeMillis();
                rows.get(fragment.disk()).set(share, -(fragment.transferMillis() + slope));
            }
        }
        Optimisation.Result result = model.minimise();
        assertThat(result.getState().isOptimal()).isTrue();
        return result.getValue();
    }

    private static double shortestPeriod(Batch batch, int[] masks, int decided) {
        if (decided == masks.length) {
            Plan plan = new Plan(batch);
            for (int request = 0; request < masks.length; request++) {
                for (int mask = masks[request]; mask != 0; mask &= mask - 1) {
                    plan.read(request, Integer.numberOfTrailingZeros(mask));
                }
            }
            return plan.periodMillis();
        }
        Request request = batch.requests().get(decided);
        double shortest = Double.POSITIVE_INFINITY;
        for (int mask = 1; mask < 1 << request.fragments().size(); mask++) {
            if (Integer.bitCount(mask) == request.need()) {
                masks[decided] = mask;
                shortest = Math.min(shortest, shortestPeriod(batch, masks, decided + 1));
            }
        }
        return shortest;
    }
}
