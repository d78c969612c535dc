package dev.platter.tools.replay;

import dev.platter.api.Layout;
import dev.platter.controller.admission.Admission;
import dev.platter.controller.admission.Capacity;
import dev.platter.controller.admission.ReadShape;
import dev.platter.controller.coding.BlockPart;
import dev.platter.controller.loop.Lane;
import dev.platter.controller.store.BusyException;
import dev.platter.controller.store.DaemonOptions;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** The daemon's admission, with its default settings and no limit on memory, for one run's viewers. */
final class ViewerAdmission {
    private static final DaemonOptions DEFAULTS = new DaemonOptions(Long.MAX_VALUE, 0, 99, 1000, true, 1);
    private static final int SAMPLED_BLOCKS = 2048;
    /** A trace at a great speed would otherwise ask for whole titles in one period. */
    private static final double MAX_BLOCKS_PER_SECOND = 1024;

    private final Run run;
    private final boolean turnsAway;
    private final Admission admission;
    private final Layout layout;
    private List<BlockPart> sample = List.of();

    /** Unless they are turned away, refused viewers play all the same, so that every strategy gets the same requests. */
    ViewerAdmission(Run run, boolean turnsAway) {
        this.run = run;
        this.turnsAway = turnsAway;
        layout = run.stage().layouts().keySet().iterator().next();
        Capacity capacity = new Capacity(
                run::drives, _ -> sample(), trial -> trial.test(run.newPlanner()), DEFAULTS, Duration.ZERO);
        admission = new Admission(capacity, DEFAULTS);
    }

    /** Nothing for a viewer who is turned away. */
    Optional<Lane> openLane(double bytesPerSecond) {
        long rate = (long) Math.clamp(
                Math.ceil(bytesPerSecond),
                1,
                MAX_BLOCKS_PER_SECOND * run.stage().blockBytes());
        try {
            return Optional.of(admission
                    .admitGuaranteed(new Admission.Wish(
                            "", rate, ReadShape.ofBlocks(run.stage().blockBytes(), layout, 1)))
                    .openLane(run.loop()));
        } catch (BusyException _) {
            run.tally().countRefusal(turnsAway);
            return turnsAway
                    ? Optional.empty()
                    : Optional.of(run.loop()
                            .openLane(
                                    admission
                                            .quotaFor(rate, run.stage().blockBytes())
                                            .blocks(),
                                    Lane.Service.GUARANTEED));
        }
    }

    private List<BlockPart> sample() {
        if (sample.isEmpty()) {
            sample = IntStream.range(0, SAMPLED_BLOCKS)
                    .mapToObj(place -> run.stage().randomBlock(place, SAMPLED_BLOCKS, -2))
                    .toList();
        }
        return sample;
    }
}
