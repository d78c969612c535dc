package dev.platter.controller.loop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.platter.api.Batch;
import dev.platter.api.Disk;
import dev.platter.api.Fragment;
import dev.platter.api.Plan;
import dev.platter.api.Retrieval;
import dev.platter.controller.buffers.BlockCache;
import dev.platter.controller.buffers.Buffer;
import dev.platter.controller.buffers.BufferPool;
import dev.platter.controller.coding.BlockPart;
import dev.platter.controller.coding.Slot;
import dev.platter.controller.coding.StoredBlock;
import dev.platter.controller.plugin.Planner;
import dev.platter.controller.streams.ReadStream;
import dev.platter.controller.testing.Fakes;
import dev.platter.devices.Clock;
import dev.platter.devices.model.SimulatedDevice;
import dev.platter.devices.profile.Profile;
import dev.platter.devices.profile.Zone;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PeriodLoopTest {
    private static final int MIB = 1 << 20;

    /** A MiB takes 10 ms in the outer half and 20 ms in the inner; a sweep switches for 3 ms a read and 5 more. */
    private static final Profile PROFILE = new Profile(
            "test", 3, 5, 0, List.of(new Zone(0, 50 * MIB, 100.0 * MIB), new Zone(50 * MIB, 100 * MIB, 50.0 * MIB)));

    private final Clock clock = Clock.virtual();
    private final BufferPool pool = new BufferPool();

    private final List<Drive> drives = IntStream.range(0, 2)
            .mapToObj(disk -> new Drive(new SimulatedDevice("disk " + disk, PROFILE), PROFILE, true))
            .toList();

    /** Each transfer's disk, and its offset and length in KiB. */
    private static List<String> transfers(Period period) {
        return period.transfers().stream()
                .map(move -> move.disk() + ": " + move.offsetBytes() / 1024 + "+" + move.lengthBytes() / 1024)
                .toList();
    }

    private long bytesMoved() {
        return drives.stream().mapToLong(Drive::bytesMoved).sum();
    }

    @Test
    void aStoppedLoopRefusesNewDisks() {
        PeriodLoop loop = loop((_, _) -> {});
        loop.close();
        assertThatThrownBy(() -> loop.changeDrives(drives)).hasMessage("The array was closed.");
    }

    private PeriodLoop loop(Retrieval retrieval) {
        return new PeriodLoop(drives, clock, pool, new Planner("test", retrieval));
    }

    /** One copy on each disk, at these MiB. */
    private static StoredBlock block(long first, long second) {
        return new StoredBlock(
                1, first, MIB, 0, 1, 2, List.of(new Slot(0, 0, first * MIB), new Slot(1, 1, second * MIB)));
    }

    private static ReadStream stream(PeriodLoop loop, int blocksPerPeriod) {
        return new ReadStream(
                loop.openLane(blocksPerPeriod),
                LongStream.range(0, 20)
                        .mapToObj(index -> BlockPart.whole(block(index, index)))
                        .iterator(),
                loop.clock()::nowNanos);
    }

    @Test
    void sweepsAlternateInDirectionAndTakeAsLongAsTheyNeed() {
        PeriodLoop loop = loop(Fakes.FIRST);
        Lane lane = loop.openLane(3);
        LongStream.of(60, 1, 2, 3, 4).forEach(at -> lane.read(BlockPart.whole(block(at, 0))));

        Period first = loop.step().orElseThrow();
        Period second = loop.step().orElseThrow();

        assertThat(first.elapsedMillis()).isEqualTo(5 + 3 * 3 + 10 + 10 + 20);
        assertThat(second.elapsedMillis()).isEqualTo(5 + 2 * 3 + 10 + 10);
        assertThat(loop.step()).isEmpty();
        assertThat(clock.nowNanos()).isEqualTo(85_000_000);
        assertThat(transfers(first)).containsExactly("0: 1024+1024", "0: 2048+1024", "0: 61440+1024");
        assertThat(transfers(second)).containsExactly("0: 4096+1024", "0: 3072+1024");
    }

    @Test
    void aSplitIsTwoPartialReadsInParallel() {
        PeriodLoop loop = loop((_, plan) -> {
            plan.read(0, 0, 0.75);
            plan.read(0, 1, 0.25);
        });
        CompletableFuture<Long> arrival =
                loop.openLane(1).read(BlockPart.whole(block(0, 60))).thenApply(_ -> clock.nowNanos());
        Period period = loop.step().orElseThrow();

        assertThat(transfers(period)).containsExactly("1: 62208+256", "0: 0+768");
        assertThat(period.transfers()).extracting(EndedTransfer::endNanos).containsExactly(13_000_000L, 15_500_000L);
        assertThat(arrival).isCompletedWithValue(15_500_000L);
        assertThat(period.elapsedMillis())
                .isEqualTo(5 + 3 + 7.5)
                .isEqualTo(period.plan().periodMillis());
    }

    @ParameterizedTest
    @CsvSource({"1, 3", "2, 5"})
    void aPausedStreamFillsItsBufferAndThenAsksForNothing(int blocksPerPeriod, int bufferBlocks) {
        PeriodLoop loop = loop(Fakes.FIRST);
        ReadStream stream = stream(loop, blocksPerPeriod);
        List<Integer> served = Stream.generate(loop::step)
                .takeWhile(Optional::isPresent)
                .map(period -> period.get().blocksRead())
                .toList();

        assertThat(served).containsExactly(blocksPerPeriod, blocksPerPeriod, bufferBlocks - 2 * blocksPerPeriod);
        stream.advance();
        assertThat(loop.step().orElseThrow().blocksRead()).isEqualTo(1);
        stream.close();
        loop.close();
        assertThat(pool.lentBytes()).isZero();
    }

    @Test
    void writesAreLoadInTheBatch() {
        PeriodLoop loop = loop(Fakes.FIRST);
        CompletableFuture<?> written = loop.openLane(1).write(block(0, 60), pool.lend(MIB));
        Period period = loop.step().orElseThrow();

        assertThat(period.plan().batch().disks()).extracting(Disk::loadMillis).containsExactly(13.0, 23.0);
        assertThat(period.elapsedMillis()).isEqualTo(28);
        assertThat(written).isCompleted();
    }

    @Test
    void aDeferredRequestComesBackAndIsAHiccupOnlyOnceTheStreamRuns() {
        List<Long> asked = new ArrayList<>();
        PeriodLoop loop = loop((batch, plan) -> {
            asked.add(batch.requests().getFirst().block());
            if (asked.size() % 2 == 1) {
                plan.defer(0);
            } else {
                plan.read(0, 0);
            }
        });
        stream(loop, 1);

        assertThat(Stream.generate(loop::step)
                        .limit(4)
                        .map(period -> period.orElseThrow().hiccups()))
                .containsExactly(0, 0, 1, 0);
        assertThat(asked).containsExactly(0L, 0L, 1L, 1L);
    }

    @Test
    void aBadPlanNeverRunsAndItsReasonReachesTheStream() {
        PeriodLoop loop = loop((_, plan) -> plan.read(0, 0, 0.5));
        ReadStream stream = stream(loop, 1);

        assertThatThrownBy(loop::step).hasMessageContaining("'test' made a plan that cannot run: request 0 reads 0.5");
        assertThatThrownBy(stream::current).hasMessageContaining("cannot run");
        assertThat(bytesMoved()).isZero();
    }

    @Test
    void aRetrievalThatNeverReadsIsStopped() {
        try (LoopThread thread = new LoopThread(loop((_, plan) -> plan.defer(0)), _ -> {})) {
            assertThatThrownBy(stream(thread.loop(), 1)::current).hasMessageContaining("deferred every request");
        }
    }

    @Test
    void equalRequestsAreReadOnceAndLaterOnesComeFromTheCache() {
        try (BlockCache cache = new BlockCache(4 * MIB);
                PeriodLoop loop = new PeriodLoop(
                        drives,
                        clock,
                        pool,
                        new Planner("test", Fakes.FIRST),
                        new LoopOptions(false, true, () -> 1e9, cache, _ -> {}))) {
            List<CompletableFuture<Buffer>> reads =
                    new ArrayList<>(Stream.generate(() -> loop.openLane(1).read(BlockPart.whole(block(7, 7))))
                            .limit(3)
                            .toList());
            assertThat(loop.step().orElseThrow().blocksRead()).isEqualTo(3);
            reads.add(loop.openLane(1).read(BlockPart.whole(block(7, 7))));

            assertThat(loop.step()).isEmpty();
            assertThat(bytesMoved()).isEqualTo(MIB);
            reads.forEach(read -> read.resultNow().close());
        }
        assertThat(pool.lentBytes()).isZero();
    }

    @Test
    void bestEffortSharesWhatIsLeftOfTheLimit() {
        PeriodLoop loop = new PeriodLoop(
                drives,
                clock,
                pool,
                new Planner("test", Fakes.FIRST),
                new LoopOptions(false, false, () -> 200, new BlockCache(0), _ -> {}));
        Lane guaranteed = loop.openLane(6, Lane.Service.GUARANTEED);
        List<Lane> greedy = Stream.generate(() -> loop.openLane(50, Lane.Service.BEST_EFFORT))
                .limit(4)
                .toList();
        int[] served = new int[greedy.size()];
        IntStream.range(0, 400)
                .forEach(index -> greedy.get(index % 4)
                        .read(BlockPart.whole(block(index % 50, 0)))
                        .thenRun(() -> served[index % 4]++));
        for (int period = 0; period < 10; period++) {
            List<CompletableFuture<Buffer>> wanted = LongStream.range(0, 6)
                    .mapToObj(at -> guaranteed.read(BlockPart.whole(block(at, 0))))
                    .toList();
            assertThat(loop.step().orElseThrow().elapsedMillis()).isBetween(140.0, 170.0);
            assertThat(wanted).allMatch(CompletableFuture::isDone);
        }
        assertThat(Arrays.stream(served).boxed())
                .allSatisfy(count -> assertThat(count).isBetween(10, 20));
    }

    @ParameterizedTest
    @CsvSource({"false, 1e9, 0.85", "true, 1e9, 0.99", "true, 100, 0.85"})
    void overlapKeepsDisksBusyButNeverPastTheLimit(boolean overlapping, double limitMillis, double busyShare) {
        Retrieval earliest =
                (batch, plan) -> IntStream.range(0, batch.requests().size()).forEach(request -> {
                    List<Fragment> copies = batch.requests().get(request).fragments();
                    plan.read(
                            request,
                            plan.finishMillisWith(0, copies.get(0).transferMillis())
                                            < plan.finishMillisWith(
                                                    1, copies.get(1).transferMillis())
                                    ? 0
                                    : 1);
                });
        PeriodLoop loop = new PeriodLoop(
                drives,
                clock,
                pool,
                new Planner("test", earliest),
                new LoopOptions(overlapping, false, () -> limitMillis, new BlockCache(0), _ -> {}));
        Lane lane = loop.openLane(11);
        new Random(1).ints(2200, 0, 100).forEach(at -> lane.read(BlockPart.whole(block(at, 99 - at))));
        List<Period> periods = Stream.generate(loop::step)
                .takeWhile(Optional::isPresent)
                .map(Optional::get)
                .toList();
        double busy = periods.stream()
                        .flatMap(period -> period.busyNanos().stream())
                        .mapToLong(Long::longValue)
                        .sum()
                / 2.0
                / clock.nowNanos();

        assertThat(periods.stream().mapToInt(Period::blocksRead).sum()).isEqualTo(2200);
        assertThat(busy).isBetween(busyShare, busyShare < 0.99 ? 0.99 : 1);
    }

    @Test
    void theRetrievalHearsWhenAStreamEnds() {
        List<Long> ended = new ArrayList<>();
        PeriodLoop loop = loop(new Retrieval() {
            @Override
            public void plan(Batch batch, Plan plan) {
                Fakes.FIRST.plan(batch, plan);
            }

            @Override
            public void streamEnded(long stream) {
                ended.add(stream);
            }
        });
        ReadStream stream = stream(loop, 1);
        long id = loop.step().orElseThrow().plan().batch().requests().getFirst().stream();
        stream.close();

        assertThat(loop.step()).isEmpty();
        assertThat(ended).containsExactly(id);
    }
}
