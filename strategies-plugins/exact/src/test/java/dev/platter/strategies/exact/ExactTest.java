package dev.platter.strategies.exact;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.platter.api.Batch;
import dev.platter.api.Disk;
import dev.platter.api.Fragment;
import dev.platter.api.Plan;
import dev.platter.api.Plugin;
import dev.platter.api.Relaxation;
import dev.platter.api.Request;
import dev.platter.api.Retrieval;
import dev.platter.testkit.Batches;
import dev.platter.testkit.Plans;
import java.util.List;
import java.util.Map;
import java.util.ServiceLoader;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ExactTest {
    private static final double ERROR_MILLIS = 1e-3;

    private final Batches batches = new Batches(1);
    private final RandomGenerator random = new SplittableRandom(1);
    private final Retrieval milp = Exact.STRATEGY.create(Map.of("seconds", "60"), 1);
    private final Retrieval dynamic = Exact.STRATEGY.create(Map.of("algorithm", "dp", "seconds", "60"), 1);

    @Test
    void nothingBeatsExact() {
        List<Retrieval> rivals = ServiceLoader.load(Plugin.class).stream()
                .flatMap(plugin -> plugin.get().retrievals().stream())
                .filter(strategy -> !strategy.name().equals("exact"))
                .map(strategy -> strategy.create(Map.of(), 1))
                .toList();
        assertThat(rivals).hasSizeGreaterThan(10);
        samples(120, 6).forEach(batch -> {
            Plan plan = Plans.checked(milp, batch);
            double shortest = Stream.concat(rivals.stream(), Stream.of(dynamic))
                    .mapToDouble(rival -> Plans.checked(rival, batch).periodMillis())
                    .min()
                    .orElseThrow();
            assertThat(plan.remarks()).as("%s", batch).isEmpty();
            assertThat(plan.periodMillis())
                    .as("%s", batch)
                    .isBetween(Relaxation.solve(batch).lowerBoundMillis(), shortest + ERROR_MILLIS);
        });
    }

    @Test
    void theDynamicProgramEqualsBruteForce() {
        samples(150, 8).forEach(batch -> {
            Plan plan = Plans.checked(dynamic, batch);
            assertThat(plan.remarks()).isEmpty();
            assertThat(plan.periodMillis()).isCloseTo(shortestWhole(new Plan(batch), 0), within(ERROR_MILLIS));
        });
    }

    @Test
    void aBlockIsSplitOnlyWhenThatPaysForTheSwitch() {
        Request request = new Request(1, List.of(new Fragment(0, 30), new Fragment(1, 60)));
        Batch quick = new Batch(List.of(new Disk(2, 5), new Disk(2, 5)), List.of(request));
        Batch slow = new Batch(List.of(new Disk(2, 5), new Disk(40, 5)), List.of(request));
        assertThat(Plans.checked(milp, quick).periodMillis()).isCloseTo(27, within(ERROR_MILLIS));
        assertThat(Plans.checked(milp, slow).periodMillis()).isCloseTo(37, within(ERROR_MILLIS));
    }

    @ParameterizedTest
    @ValueSource(strings = {"milp", "dp"})
    void saysWhenTimeRanOut(String algorithm) {
        Retrieval hurried = Exact.STRATEGY.create(Map.of("algorithm", algorithm, "seconds", "0.05"), 1);
        assertThat(Plans.checked(hurried, batches.mirrored(10, 60)).remarks()).containsExactly("not proved optimal");
    }

    @Test
    void refusesSizesThatItCannotHandle() {
        assertThatThrownBy(() -> Plans.checked(milp, batches.mirrored(10, 129)))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining("at most 256 fragments");
        assertThatThrownBy(() -> Plans.checked(dynamic, batches.mirrored(17, 100)))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining("at most 16 disks");
    }

    private Stream<Batch> samples(int count, int maxRequests) {
        return IntStream.range(0, count).mapToObj(round -> {
            Batch batch = batches.mixed(Batches.LAYOUTS, random.nextInt(4, 6), random.nextInt(maxRequests) + 1);
            return round % 2 == 0 ? batch : batches.onUnequalDisks(batch);
        });
    }

    private static double shortestWhole(Plan plan, int index) {
        if (index == plan.batch().requests().size()) {
            return plan.periodMillis();
        }
        Request request = plan.batch().requests().get(index);
        double shortest = Double.MAX_VALUE;
        for (int mask = 0; mask < 1 << request.fragments().size(); mask++) {
            if (Integer.bitCount(mask) == request.need()) {
                for (int fragment = 0; fragment < request.fragments().size(); fragment++) {
                    plan.read(index, fragment, mask >> fragment & 1);
                }
                shortest = Math.min(shortest, shortestWhole(plan, index + 1));
            }
        }
        return shortest;
    }
}
