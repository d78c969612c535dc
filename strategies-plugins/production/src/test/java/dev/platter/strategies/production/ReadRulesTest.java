package dev.platter.strategies.production;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.platter.api.Batch;
import dev.platter.api.Disk;
import dev.platter.api.Fragment;
import dev.platter.api.Request;
import dev.platter.api.Retrieval;
import dev.platter.testkit.Batches;
import dev.platter.testkit.Plans;
import dev.platter.testkit.Strategies;
import dev.platter.testkit.ThesisDisk;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReadRulesTest {
    private static final long MIB = 1 << 20;
    private static final List<Disk> TWO_IDLE = List.of(ThesisDisk.IDLE, ThesisDisk.IDLE);

    /** The figures are from a recomputation of the thesis's model with SciPy; the clock is simulated. */
    @ParameterizedTest
    @CsvSource({"primary, 674", "random, 674", "round-robin, 674", "md-far, 594", "shortest-queue, 510"})
    void meanPeriodOfAHundredRequestsOnTenThesisDisks(String name, double expectedMillis) {
        Batches batches = new Batches(1);
        assertThat(Plans.meanPeriodMillis(Strategies.retrieval(name), 1500, () -> batches.mirrored(10, 100)))
                .isCloseTo(expectedMillis, withinPercentage(1));
    }

    @Test
    void roundRobinGoesOnFromPeriodToPeriod() {
        Retrieval retrieval = Strategies.retrieval("round-robin");
        Batch batch = new Batch(TWO_IDLE, Collections.nCopies(3, copiesAt(10, 20)));
        assertThat(disksRead(retrieval, batch)).containsExactly(0, 1, 0);
        assertThat(disksRead(retrieval, batch)).containsExactly(1, 0, 1);
    }

    @Test
    void randomTakesEachCopyAsOften() {
        Batch batch = new Batch(TWO_IDLE, Collections.nCopies(2000, copiesAt(10, 20)));
        assertThat(Plans.checked(Strategies.retrieval("random"), batch).readCount(0))
                .isBetween(920, 1080);
    }

    @Test
    void shortestQueueCountsCarriedWorkAndBreaksTiesByDiskIndex() {
        Request reversed = new Request(1, copiesAt(10, 20).fragments().reversed());
        Batch batch = new Batch(List.of(new Disk(10, 0, 80, 0), new Disk(10, 0)), Collections.nCopies(4, reversed));
        assertThat(disksRead(Strategies.retrieval("shortest-queue"), batch)).containsExactly(1, 1, 0, 1);
    }

    @Test
    void mdRaid1PrefersSequentialThenIdleThenNearest() {
        List<Request> requests = List.of(copiesAt(10, 500), copiesAt(11, 501), copiesAt(13, 900), copiesAt(100, 910));
        assertThat(disksRead(Strategies.retrieval("md-raid1"), new Batch(TWO_IDLE, requests)))
                .containsExactly(0, 0, 1, 1);
    }

    @Test
    void zfsLetsASequentialDiskGetFiveReadsAhead() {
        List<Request> requests =
                IntStream.range(10, 17).mapToObj(mib -> copiesAt(mib, 500)).toList();
        assertThat(disksRead(Strategies.retrieval("zfs-mirror"), new Batch(TWO_IDLE, requests)))
                .containsExactly(0, 0, 0, 0, 0, 0, 1);
    }

    @Test
    void zfsLetsANearbyDiskGetThreeReadsAhead() {
        List<Request> requests = IntStream.range(0, 5)
                .mapToObj(step -> copiesAt(10 + 1.5 * step, 500))
                .toList();
        assertThat(disksRead(Strategies.retrieval("zfs-mirror"), new Batch(TWO_IDLE, requests)))
                .containsExactly(0, 0, 0, 0, 1);
    }

    private static Request copiesAt(double firstMib, double secondMib) {
        return new Request(
                1,
                List.of(
                        new Fragment(0, (long) (firstMib * MIB), MIB, 30),
                        new Fragment(1, (long) (secondMib * MIB), MIB, 30)));
    }

    private static List<Integer> disksRead(Retrieval retrieval, Batch batch) {
        List<List<Double>> fractions = Plans.fractions(Plans.checked(retrieval, batch));
        return IntStream.range(0, fractions.size())
                .mapToObj(request -> batch.requests()
                        .get(request)
                        .fragments()
                        .get(fractions.get(request).indexOf(1.0))
                        .disk())
                .toList();
    }
}
