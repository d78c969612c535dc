package dev.platter.strategies.timebased;

import static org.assertj.core.api.Assertions.assertThat;

import dev.platter.api.Batch;
import dev.platter.api.Conditions;
import dev.platter.api.Disk;
import dev.platter.api.Fragment;
import dev.platter.api.Plan;
import dev.platter.api.Request;
import dev.platter.api.Retrieval;
import dev.platter.testkit.Batches;
import dev.platter.testkit.Strategies;
import dev.platter.testkit.ThesisDisk;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SeekPriceTest {
    private final Retrieval balance = Strategies.retrieval("balance");

    private Plan plan(Batch batch, boolean barrier, double strokeMillis) {
        double[] prices = new double[batch.disks().size()];
        Arrays.fill(prices, strokeMillis / ThesisDisk.CAPACITY_BYTES);
        Plan plan = new Plan(batch, new Conditions(barrier, prices));
        balance.plan(batch, plan);
        return plan;
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void everyLayoutGetsAValidPlan(boolean barrier) {
        Batches batches = new Batches(1);
        for (int requests = 0; requests < 60; requests++) {
            Batch batch = batches.onUnequalDisks(batches.mixed(Batches.LAYOUTS, 5, requests));
            assertThat(plan(batch, barrier, 12).problem()).isEmpty();
        }
    }

    @ParameterizedTest
    @CsvSource({"true, 12, 5, 1", "true, 0, 5, 0", "false, 12, 40, 1", "false, 12, 400, 0"})
    void theOuterCopyIsReadUnlessItsDiskIsFarBehind(
            boolean barrier, double strokeMillis, double behindMillis, double outerShare) {
        Request request = new Request(
                1,
                List.of(
                        new Fragment(0, ThesisDisk.CAPACITY_BYTES / 10, 1 << 20, 4),
                        new Fragment(1, ThesisDisk.CAPACITY_BYTES / 10 * 9, 1 << 20, 4)));
        Batch batch =
                new Batch(List.of(new Disk(6, 0, 100 + behindMillis, 0), new Disk(6, 0, 100, 0)), List.of(request));

        assertThat(plan(batch, barrier, strokeMillis).fraction(0, 0)).isEqualTo(outerShare);
    }

    @ParameterizedTest
    @CsvSource({"Infinity, 1", "2000, 1", "100, 0"})
    void aRequestThatIsNearlyDueLeavesABusyDiskForAnIdleOne(double dueMillis, double outerShare) {
        Request request = new Request(
                1,
                List.of(
                        new Fragment(0, 0, 1 << 20, 20),
                        new Fragment(1, ThesisDisk.CAPACITY_BYTES / 10 * 9, 1 << 20, 40)));
        Batch batch = new Batch(List.of(new Disk(6, 0, 180, 0), new Disk(6, 0, 0, 0)), List.of(request));
        double price = 12.0 / ThesisDisk.CAPACITY_BYTES;
        Plan plan = new Plan(
                batch,
                new Conditions(false, new double[] {price, price})
                        .withDeadlines(new double[] {dueMillis}, new BitSet()));

        balance.plan(batch, plan);

        assertThat(plan.fraction(0, 0)).isEqualTo(outerShare);
    }
}
