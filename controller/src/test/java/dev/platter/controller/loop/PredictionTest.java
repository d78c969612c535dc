package dev.platter.controller.loop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.platter.api.Batch;
import dev.platter.api.Disk;
import dev.platter.api.Fragment;
import dev.platter.api.Plan;
import dev.platter.api.Request;
import dev.platter.controller.plugin.Planner;
import dev.platter.controller.testing.Fakes;
import dev.platter.devices.profile.Profile;
import dev.platter.devices.profile.Zone;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class PredictionTest {
    private static Prediction predict(Plan plan, double spreadMillis) {
        Profile disk = new Profile("test", 6, 20, spreadMillis, List.of(new Zone(0, 1 << 30, 1e8)));
        return PlanTimes.ofProfiles(Collections.nCopies(5, disk)).predict(plan);
    }

    @Test
    void theMeanAndTheTailMatchDrawnPeriods() {
        List<Request> requests = IntStream.range(0, 40)
                .mapToObj(index -> new Request(1, List.of(new Fragment(index % 4, 5 + index % 4 * 0.2))))
                .toList();
        Plan plan =
                new Planner("first", Fakes.FIRST).plan(new Batch(Collections.nCopies(5, new Disk(6, 20)), requests));
        Random random = new Random(1);
        double[] drawn = DoubleStream.generate(() -> IntStream.range(0, 4)
                        .mapToDouble(disk -> plan.finishMillis(disk)
                                + random.doubles(10, -4.157, 4.157).sum())
                        .max()
                        .orElseThrow())
                .limit(20_000)
                .sorted()
                .toArray();
        Prediction prediction = predict(plan, 2.4);

        assertThat(prediction.meanMillis())
                .isCloseTo(Arrays.stream(drawn).average().orElseThrow(), within(0.2))
                .isGreaterThan(plan.periodMillis() + 4);
        assertThat(prediction.chanceWithin(drawn[19_800])).isCloseTo(0.99, within(0.004));
        assertThat(predict(plan, 0).meanMillis()).isEqualTo(plan.periodMillis());
    }
}
