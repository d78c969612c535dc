package dev.platter.controller.admission;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.platter.api.Layout;
import dev.platter.api.Retrieval;
import dev.platter.controller.buffers.BufferPool;
import dev.platter.controller.coding.BlockPart;
import dev.platter.controller.coding.Slot;
import dev.platter.controller.coding.StoredBlock;
import dev.platter.controller.loop.Drive;
import dev.platter.controller.loop.Lane;
import dev.platter.controller.loop.PeriodLoop;
import dev.platter.controller.plugin.Planner;
import dev.platter.controller.plugin.PlannerSource;
import dev.platter.controller.store.BusyException;
import dev.platter.controller.store.DaemonOptions;
import dev.platter.controller.store.ServingStatus;
import dev.platter.controller.streams.ReadCuts;
import dev.platter.controller.testing.Fakes;
import dev.platter.devices.Clock;
import dev.platter.devices.model.SimulatedDevice;
import dev.platter.devices.profile.Profile;
import dev.platter.devices.profile.Zone;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class AdmissionTest {
    private static final int MIB = 1 << 20;
    private static final Layout SINGLE = Layout.replicas(1);
    /** Every read of a MiB takes 100 ms, so nine fit the 980 ms that a period of a second may use. */
    private static final Profile PROFILE = new Profile("test", 90, 0, 0, List.of(new Zone(0, 100 * MIB, 100.0 * MIB)));

    private final List<Drive> drives = IntStream.range(0, 2)
            .mapToObj(disk -> new Drive(new SimulatedDevice("disk " + disk, PROFILE), PROFILE, true))
            .toList();
    private final PeriodLoop loop =
            new PeriodLoop(drives, Clock.virtual(), new BufferPool(), new Planner("first", Fakes.FIRST));
    private int trials;

    /** A kind's name is the disk that all its blocks are on. */
    private Admission admission(long memoryMebibytes) {
        DaemonOptions options = new DaemonOptions(memoryMebibytes * MIB, 0, 99, 1000, false, 1);
        BlockSamples samples = kind -> List.of(
                BlockPart.whole(new StoredBlock(1, 0, MIB, 0, 1, 1, List.of(new Slot(0, Integer.parseInt(kind), 0)))));
        PlannerSource planners = trial -> {
            trials++;
            return trial.test(new Planner("first", Fakes.FIRST));
        };
        return new Admission(
                Admission.Server.repeatable(() -> drives, samples, planners, loop.clock()::nowNanos), options);
    }

    private List<Lane> untilRefused(Supplier<Lane> ask) {
        List<Lane> lanes = new ArrayList<>();
        assertThatThrownBy(() -> IntStream.range(0, 1000).forEach(_ -> lanes.add(ask.get())))
                .isInstanceOf(BusyException.class);
        return lanes;
    }

    private List<Lane> untilRefused(Admission admission, String kind, long bytesPerSecond) {
        return untilRefused(() -> admission
                .admitGuaranteed(
                        new Wish(kind, 1, 100L * MIB, new ReadCuts(MIB, 0, SINGLE, 0), bytesPerSecond),
                        Optional.empty())
                .openLane(loop));
    }

    @Test
    void streamsAreAdmittedWhileTheirDiskHasTimeAndAClosedLaneMakesRoom() {
        Admission admission = admission(1000);
        List<Lane> first = untilRefused(admission, "0", MIB);
        assertThat(first).hasSize(9);
        assertThat(untilRefused(admission, "1", 2 * MIB)).hasSize(4).allMatch(lane -> lane.blocksPerPeriod() == 2);

        first.getFirst().close();
        first.getFirst().close();
        assertThat(untilRefused(admission, "0", MIB)).hasSize(1);
        assertThat(admission.streams()).isEqualTo(new ServingStatus.Streams(13, 0));
        assertThat(admission.refusals()).isEqualTo(3);
    }

    @Test
    void theFastestStreamSetsThePeriodAndAnswersAreRemembered() {
        Admission admission = admission(1000);
        List<Lane> slow = untilRefused(admission, "0", MIB / 4);
        assertThat(slow).hasSize(39);
        assertThat(admission.limitMillis()).isEqualTo(4000);
        slow.forEach(Lane::close);
        assertThat(admission.limitMillis()).isEqualTo(1000);
        assertThat(admission.promisedBytes()).isZero();

        int before = trials;
        assertThat(untilRefused(admission, "0", MIB / 4)).hasSize(39);
        assertThat(trials).isEqualTo(before);
    }

    @Test
    void bestEffortSharesItsQuotaAndTakesHalfTheMemoryAtMost() {
        Admission admission = admission(48);
        List<Lane> greedy = untilRefused(() -> admission.openBestEffort(loop, ReadShape.ofBlocks(MIB, SINGLE, 100), 4));

        assertThat(greedy).extracting(Lane::blocksPerPeriod).containsExactly(4, 2, 1, 1, 1);
        assertThat(untilRefused(admission, "0", MIB))
                .as("buffers of 3 MiB in the other 25")
                .hasSize(8);
    }

    @Test
    void aRetrievalThatWouldNotCarryTheStreamsIsNotSwappedIn() {
        Admission admission = admission(1000);
        untilRefused(admission, "0", MIB);
        Retrieval deferring =
                (_, plan) -> IntStream.range(0, plan.batch().requests().size()).forEach(plan::defer);
        List<String> swaps = new ArrayList<>();

        admission.ifCarriedBy(trial -> trial.test(new Planner("deferring", deferring)), () -> swaps.add("deferring"));
        admission.ifCarriedBy(trial -> trial.test(new Planner("first", Fakes.FIRST)), () -> swaps.add("first"));
        assertThat(swaps).containsExactly("first");
    }
}
