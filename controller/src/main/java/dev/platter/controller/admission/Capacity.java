package dev.platter.controller.admission;

import dev.platter.api.Batch;
import dev.platter.controller.coding.BlockPart;
import dev.platter.controller.coding.Slot;
import dev.platter.controller.coding.StoredBlock;
import dev.platter.controller.loop.BatchBuilder;
import dev.platter.controller.loop.Drive;
import dev.platter.controller.loop.PlanTimes;
import dev.platter.controller.plugin.Planner;
import dev.platter.controller.plugin.PlannerSource;
import dev.platter.controller.store.DaemonOptions;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;

/**
 * Tells whether the disks can carry a load, by planning batches of sampled blocks. It tries a larger load
 * first and remembers every answer, so that most streams are admitted or refused without any planning.
 */
final class Capacity {
    private static final double[] TRIED_FIRST = {4, 1.5, 1.1, 1.02, 1};
    private static final int MIN_BATCHES = 300;
    private static final int MAX_BATCHES = 5000;

    /** A few batches settle a load that is far from the limit, even under a retrieval whose periods vary widely. */
    private static final int GLANCE_BATCHES = 10;

    private static final double CLEARLY_WITHIN = 0.5;
    private static final double CLEARLY_BEYOND = 1.1;

    private static final int MAX_REQUESTS_A_DISK = 5000;

    private static final int REMEMBERED = 64;

    private final Supplier<List<Drive>> drives;
    private final BlockSamples samples;
    private final PlannerSource planners;
    private final DaemonOptions options;
    private final Duration decisionTime;
    private final Deque<Load> carried = new ArrayDeque<>();
    private final Deque<Load> refused = new ArrayDeque<>();
    private List<Object> circumstances = List.of();

    /**
     * A close call plans as many batches as fit the decision time. The retrievals that plan slowly are those whose
     * periods vary least. With no time, it always plans the least, so that the answer can be repeated.
     */
    Capacity(
            Supplier<List<Drive>> drives,
            BlockSamples samples,
            PlannerSource planners,
            DaemonOptions options,
            Duration decisionTime) {
        this.drives = drives;
        this.samples = samples;
        this.planners = planners;
        this.options = options;
        this.decisionTime = decisionTime;
    }

    /** Under the retrieval and the disks that are in use now. */
    synchronized boolean carries(Load load) {
        List<Object> now = List.of(
                planners.version(),
                samples.version(),
                drives.get().stream().map(Drive::isLive).toList());
        if (!now.equals(circumstances)) {
            circumstances = now;
            carried.clear();
            refused.clear();
        }
        if (carried.stream().anyMatch(load::isWithin)) {
            return true;
        }
        for (double factor : TRIED_FIRST) {
            Load tried = load.scaled(factor);
            if (refused.stream().noneMatch(known -> known.isWithin(tried))) {
                boolean fits = wouldCarry(tried, planners);
                Deque<Load> answers = fits ? carried : refused;
                answers.addFirst(tried);
                if (answers.size() > REMEMBERED) {
                    answers.removeLast();
                }
                if (fits) {
                    return true;
                }
            }
        }
        return false;
    }

    /** Under another retrieval. */
    boolean wouldCarry(Load load, PlannerSource source) {
        List<Drive> disks = drives.get();
        return load.blocks() == 0
                || (load.blocks() <= MAX_REQUESTS_A_DISK * disks.size()
                        && source.tryOut(planner -> fits(load, planner, disks)));
    }

    private boolean fits(Load load, Planner planner, List<Drive> disks) {
        int wanted = Math.clamp((long) (3 / (1 - options.percentile() / 100)), MIN_BATCHES, MAX_BATCHES);
        RandomGenerator random = new SplittableRandom(options.seed());
        PeriodModel model = new PeriodModel(planner, PlanTimes.of(disks));
        IntToDoubleFunction periodMillis = batches -> model.percentileMillis(
                Stream.generate(() -> draw(load, disks, random)).limit(batches).iterator(), options.percentile());
        long startNanos = System.nanoTime();
        double glanceMillis = periodMillis.applyAsDouble(GLANCE_BATCHES);
        if (glanceMillis < CLEARLY_WITHIN * load.limitMillis() || glanceMillis > CLEARLY_BEYOND * load.limitMillis()) {
            return glanceMillis < load.limitMillis();
        }
        long affordable = GLANCE_BATCHES * decisionTime.toNanos() / Math.max(1, System.nanoTime() - startNanos);
        return PeriodModel.fits(
                periodMillis.applyAsDouble(Math.clamp(affordable, 3 * GLANCE_BATCHES, wanted)), load.limitMillis());
    }

    private Batch draw(Load load, List<Drive> disks, RandomGenerator random) {
        BatchBuilder batch = new BatchBuilder(disks);
        long stream = 0;
        for (Map.Entry<String, Integer> share : load.blocksByKind().entrySet()) {
            List<BlockPart> pool = samples.of(share.getKey());
            for (int drawn = 0; drawn < share.getValue() && !pool.isEmpty(); drawn++) {
                BlockPart part = pool.get(random.nextInt(pool.size()));
                StoredBlock block = part.block();
                List<Slot> live = block.slots().stream()
                        .filter(slot -> disks.get(slot.disk()).isLive())
                        .toList();
                // A block with no other source is read from a disk that is out, so that still costs its time.
                List<Slot> usable = part.canBeReadFrom(live)
                        ? live
                        : block.slots().stream()
                                .filter(slot -> disks.get(slot.disk()).health() != Drive.Health.MISSING)
                                .toList();
                if (part.canBeReadFrom(usable)) {
                    batch.addRead(stream++, false, part, usable);
                }
            }
        }
        return batch.build();
    }
}
