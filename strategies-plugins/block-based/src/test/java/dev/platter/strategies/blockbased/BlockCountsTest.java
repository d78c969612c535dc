package dev.platter.strategies.blockbased;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.platter.api.Batch;
import dev.platter.api.Fragment;
import dev.platter.api.Layout;
import dev.platter.api.Placement;
import dev.platter.api.Plan;
import dev.platter.api.Request;
import dev.platter.api.Retrieval;
import dev.platter.testkit.Batches;
import dev.platter.testkit.Plans;
import dev.platter.testkit.Strategies;
import java.util.Arrays;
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

class BlockCountsTest {
    private final Batches batches = new Batches(1);
    private final RandomGenerator random = new SplittableRandom(1);

    @ParameterizedTest
    @ValueSource(strings = {"parametric", "preflow", "dinic", "korst"})
    void maxFlowEqualsTheUnavoidableLoadOfTheorem31(String algorithm) {
        Retrieval maxFlow = MaxFlow.STRATEGY.create(Map.of("algorithm", algorithm), 1);
        Stream.of(Batches.LAYOUTS, List.of(Layout.replicas(2)), List.of(Batches.CHAINED))
                .flatMap(this::samples)
                .forEach(batch -> assertThat(highestCount(Plans.checked(maxFlow, batch)))
                        .as("%s", batch)
                        .isEqualTo(unavoidableLoad(batch)));
    }

    @Test
    void theDoubleLoopIsOptimalOnTheRingWithoutHelp() {
        samples(List.of(Batches.CHAINED)).forEach(batch -> {
            Plan plan = Plans.checked(Strategies.retrieval("double-loop"), batch);
            assertThat(highestCount(plan)).as("%s", batch).isEqualTo(unavoidableLoad(batch));
            assertThat(plan.remarks()).isEmpty();
        });
    }

    @Test
    void theDoubleLoopSaysWhenBlocksAreOffTheRingAndStaysOptimal() {
        Batch batch = batches.mirrored(6, 40);
        Plan plan = Plans.checked(Strategies.retrieval("double-loop"), batch);
        assertThat(highestCount(plan)).isEqualTo(unavoidableLoad(batch));
        assertThat(plan.remarks()).containsExactly("off the ring, so planned by max-flow");
    }

    @Test
    void korstsTheorem2Holds() {
        int[] sums = new int[3];
        for (int round = 0; round < 300; round++) {
            int disks = random.nextInt(2, 20);
            int requests = random.nextInt(1, 120);
            Batch batch = batches.mirrored(disks, requests);
            int[] counts = Stream.of("max-flow", "reselect", "linear")
                    .mapToInt(name -> highestCount(Plans.checked(Strategies.retrieval(name), batch)))
                    .toArray();
            assertThat(List.of(Math.ceilDiv(requests, disks), counts[0], counts[1], counts[2]))
                    .isSorted();
            assertThat(counts[2]).isLessThanOrEqualTo(Math.ceilDiv(requests, 2));
            Arrays.setAll(sums, index -> sums[index] + counts[index]);
        }
        assertThat(sums).as("each is better than the next on average").doesNotHaveDuplicates();
    }

    /** The figures are from a recomputation of the thesis's model with SciPy; the clock is simulated. */
    @ParameterizedTest
    @CsvSource({
        "duplicate, copies, 2, 50, 258",
        "duplicate, copies, 2, 100, 483",
        "duplicate, copies, 2, 250, 1160",
        "partial, q, 0.8, 100, 484",
        "partial, q, 0.2, 100, 584",
        "random-striping, r, 2, 100, 617"
    })
    void maxFlowHasTheMeanPeriodOfTheThesisModel(
            String name, String option, String value, int requests, double expectedMillis) {
        Placement placement = Strategies.placement(name, Map.of(option, value));
        assertThat(Plans.meanPeriodMillis(
                        Strategies.retrieval("max-flow"), 600, () -> batches.placed(placement, 10, requests)))
                .isCloseTo(expectedMillis, withinPercentage(1));
    }

    private Stream<Batch> samples(List<Layout> layouts) {
        return IntStream.range(0, 150).mapToObj(round -> {
            Batch batch = batches.mixed(layouts, random.nextInt(4, 9), random.nextInt(40));
            return switch (round % 3) {
                case 0 -> batch;
                case 1 -> batches.onUnequalDisks(batch);
                default -> Batches.withoutDisk(batch, 2);
            };
        });
    }

    private static int highestCount(Plan plan) {
        int[] carried = plan.batch().carriedReads();
        return IntStream.range(0, carried.length)
                .map(disk -> carried[disk] + plan.readCount(disk))
                .max()
                .orElseThrow();
    }

    /** Over all sets of disks: the reads that cannot be made outside the set, shared evenly. */
    private static int unavoidableLoad(Batch batch) {
        int[] carried = batch.carriedReads();
        int highest = 0;
        for (int set = 1; set < 1 << carried.length; set++) {
            int reads = 0;
            for (int disk = 0; disk < carried.length; disk++) {
                reads += (set >> disk & 1) * carried[disk];
            }
            for (Request request : batch.requests()) {
                int outside = 0;
                for (Fragment fragment : request.fragments()) {
                    outside += ~set >> fragment.disk() & 1;
                }
                reads += Math.max(0, request.need() - outside);
            }
            highest = Math.max(highest, Math.ceilDiv(reads, Integer.bitCount(set)));
        }
        return highest;
    }
}
