package dev.platter.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class PlanTest {
    private static final int COPIES = 0;
    private static final int PARITY = 1;

    private final Batch batch = new Batch(
            List.of(new Disk(2, 10), new Disk(3, 20, 5, 0), new Disk(1, 100)),
            List.of(
                    new Request(1, List.of(new Fragment(0, 30), new Fragment(1, 40))),
                    new Request(2, List.of(new Fragment(0, 8), new Fragment(1, 8), new Fragment(2, 8)))));
    private final Plan plan = new Plan(batch);

    @Test
    void onlyADiskWithWorkPaysItsOffset() {
        assertThat(IntStream.range(0, 3).mapToObj(plan::finishMillis)).containsExactly(0.0, 25.0, 0.0);
        assertThat(plan.finishMillisWith(2, 8)).isEqualTo(109);
    }

    @Test
    void aPartialReadPaysAWholeSlope() {
        plan.read(COPIES, 0, 0.75);
        plan.read(COPIES, 1, 0.25);
        assertThat(plan.finishMillis(0)).isEqualTo(10 + 2 + 22.5);
        assertThat(plan.periodMillis()).isEqualTo(20 + 5 + 3 + 10);
    }

    @Test
    void aReadCanBeChangedAndTakenBack() {
        plan.read(COPIES, 0);
        plan.read(COPIES, 0, 0.5);
        assertThat(plan.readCount(0)).isOne();
        assertThat(plan.finishMillis(0)).isEqualTo(27);
        plan.read(COPIES, 0, 0);
        assertThat(plan.finishMillis(0)).isZero();
    }

    @Test
    void everyRequestIsEitherReadInFullOrDeferred() {
        plan.read(COPIES, 1);
        plan.read(PARITY, 0);
        assertThat(plan.problem()).contains("request 1 reads 1.0 fragments but needs 2");
        plan.defer(PARITY);
        assertThat(plan.problem()).contains("request 1 is both deferred and read");
        plan.read(PARITY, 0, 0);
        assertThat(plan.problem()).isEmpty();
    }

    @Test
    void atMostTwoSubblocksAreReadInPart() {
        plan.defer(COPIES);
        plan.read(PARITY, 0, 0.75);
        plan.read(PARITY, 1, 0.75);
        plan.read(PARITY, 2, 0.5);
        assertThat(plan.problem().orElseThrow()).contains("3 subblocks in part");
        plan.read(PARITY, 0);
        plan.read(PARITY, 1, 0.5);
        assertThat(plan.problem()).isEmpty();
    }

    @Test
    void refusesWhatTheBatchDoesNotHold() {
        assertThatThrownBy(() -> plan.read(COPIES, 2)).isInstanceOf(IndexOutOfBoundsException.class);
        assertThatThrownBy(() -> plan.fraction(COPIES, 2)).isInstanceOf(IndexOutOfBoundsException.class);
        assertThatThrownBy(() -> plan.defer(2)).isInstanceOf(IndexOutOfBoundsException.class);
        assertThatThrownBy(() -> plan.read(COPIES, 0, Double.NaN)).isInstanceOf(IllegalArgumentException.class);
    }

    @Test
    void loadCountsAsAverageReads() {
        Batch busy = new Batch(
                List.of(new Disk(5, 9, 120, 0), new Disk(5, 9)),
                batch.requests().subList(0, 1));
        assertThat(busy.carriedReads()).containsExactly(3, 0);
    }
}
