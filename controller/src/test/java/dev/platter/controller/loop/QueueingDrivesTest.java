package dev.platter.controller.loop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.platter.api.Batch;
import dev.platter.api.Disk;
import dev.platter.api.Plan;
import dev.platter.controller.buffers.BufferPool;
import dev.platter.controller.coding.BlockPart;
import dev.platter.controller.coding.Slot;
import dev.platter.controller.coding.StoredBlock;
import dev.platter.controller.plugin.Planner;
import dev.platter.controller.testing.Fakes;
import dev.platter.devices.Clock;
import dev.platter.devices.Transfer;
import dev.platter.devices.model.SimulatedDevice;
import dev.platter.devices.model.SweepTimes;
import dev.platter.devices.profile.BuiltInProfile;
import dev.platter.devices.profile.Profile;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The loop on simulated drives that reorder their queues. */
class QueueingDrivesTest {
    private static final int MIB = 1 << 20;
    private static final Profile MODERN = BuiltInProfile.MODERN.profile();

    private final Clock clock = Clock.virtual();
    private final BufferPool pool = new BufferPool();
    private final Random random = new Random(1);
    private final List<Drive> drives = IntStream.range(0, 2)
            .mapToObj(disk -> new Drive(new SimulatedDevice("disk " + disk, MODERN), MODERN, true))
            .toList();
    private final PeriodLoop loop = new PeriodLoop(
            drives, clock, pool, new Planner("first", Fakes.FIRST), LoopOptions.THESIS.withOverlap(true));

    private long anywhere() {
        return random.nextLong(MODERN.capacityBytes() / MIB) * MIB;
    }

    private static BlockPart block(Slot... slots) {
        return BlockPart.whole(new StoredBlock(1, 0, MIB, 0, 1, slots.length, List.of(slots)));
    }

    private void keepReading(Lane lane, int disk, AtomicInteger arrived) {
        lane.read(block(new Slot(0, disk, anywhere()))).thenRun(() -> {
            arrived.incrementAndGet();
            keepReading(lane, disk, arrived);
        });
    }

    private double millisUntil(CompletableFuture<?> read) {
        long startNanos = clock.nowNanos();
        while (!read.isDone()) {
            loop.advance(Long.MAX_VALUE);
        }
        read.join();
        return (clock.nowNanos() - startNanos) / 1e6;
    }

    @Test
    void theQueueStaysAsFullAsIfEachReadWentStraightToTheDrive() {
        AtomicInteger arrived = new AtomicInteger();
        IntStream.range(0, 32).forEach(reader -> keepReading(loop.openLane(1), reader % 2, arrived));
        List<Transfer> direct = Stream.generate(() -> Transfer.imagined(anywhere(), MIB))
                .limit(4000)
                .toList();

        while (arrived.get() < 8000) {
            loop.step();
        }

        assertThat(clock.nowNanos() / 1e6)
                .isCloseTo(new SweepTimes(MODERN, MODERN.queueLimit(16)).drawMillis(0, direct, 1), withinPercentage(3));
    }

    @Test
    void aStartAndARetryPassSecondsOfWaitingWork() {
        Lane bulk = loop.openLane(2000);
        IntStream.range(0, 2000).forEach(index -> bulk.read(block(new Slot(0, index % 2, anywhere()))));
        loop.advance(0);

        assertThat(millisUntil(loop.openLane(1, Lane.Service.BEST_EFFORT).read(block(new Slot(0, 0, anywhere())))))
                .isLessThan(400);
        BlockPart unreadableAtFirst =
                block(new Slot(0, 0, MODERN.capacityBytes() / MIB * MIB), new Slot(1, 1, anywhere()));
        assertThat(millisUntil(loop.openLane(1, Lane.Service.BEST_EFFORT).read(unreadableAtFirst)))
                .isLessThan(800);
        assertThat(millisUntil(loop.openLane(1).read(block(new Slot(0, 0, anywhere())))))
                .isGreaterThan(3000);
    }

    @Test
    void aFloodOfStartsDelaysOtherReadsOnlyALittle() {
        Lane bulk = loop.openLane(400);
        CompletableFuture<?> all =
                CompletableFuture.allOf(Stream.generate(() -> bulk.read(block(new Slot(0, 0, anywhere()))))
                        .limit(400)
                        .toArray(CompletableFuture[]::new));
        loop.advance(0);

        while (!all.isDone()) {
            loop.openLane(1, Lane.Service.BEST_EFFORT).read(block(new Slot(0, 0, anywhere())));
            for (long askedNanos = clock.nowNanos(); clock.nowNanos() == askedNanos; ) {
                loop.advance(Long.MAX_VALUE);
            }
        }

        assertThat(drives.getFirst().bytesMoved() / MIB).isBetween(440L, 520L);
    }

    @Test
    void aDriveThatPassesOverOneReadIsNotStalled() {
        Backlog backlog = new Backlog(drives.getFirst(), true);
        Round round = new Round(new Plan(new Batch(List.of(), List.of())), 0, 0, 0);
        List<Step> steps = Stream.generate(
                        () -> new Step(Transfer.imagined(anywhere(), MIB), new Slot(0, 0, 0), null, _ -> {}))
                .limit(400)
                .toList();
        backlog.send(steps, false, new Disk(6, 0), round, clock);

        long nowNanos = 0;
        for (Step step : steps.subList(1, steps.size())) {
            nowNanos += 10_000_000;
            backlog.noteEnded(new Step.Ended(step, nowNanos, 10_000_000, null));
            assertThat(backlog.isStalling(nowNanos, () -> 1)).isFalse();
        }

        assertThat(backlog.isStalling(nowNanos + 3_600_000_000_000L, () -> 1))
                .as("once it ends nothing")
                .isTrue();
    }
}
