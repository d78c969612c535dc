package dev.platter.tools.replay;

import dev.platter.controller.admission.Admission;
import dev.platter.controller.admission.Wish;
import dev.platter.controller.coding.BlockPart;
import dev.platter.controller.store.DaemonOptions;
import dev.platter.controller.streams.ReadCuts;
import java.util.List;
import java.util.Optional;

/** The daemon's admission, with its default settings, for one run's viewers. */
final class ViewerAdmission {

    /** A trace at a great speed would otherwise ask for whole titles in one period. */
    private static final double MAX_BLOCKS_PER_SECOND = 1024;

    private final Run run;
    private final boolean turnsAway;
    private final Admission admission;
    private List<BlockPart> sample = List.of();

    /** Unless they are turned away, refused viewers play all the same, so that every strategy gets the same requests. */
    ViewerAdmission(Run run, boolean turnsAway, long memoryBytes) {
        this.run = run;
        this.turnsAway = turnsAway;
        admission = new Admission(
                Admission.Server.repeatable(
                        run::drives, _ -> sample(), trial -> trial.test(run.newPlanner()), run::nowNanos),
                new DaemonOptions(memoryBytes, 0, 99, 1000, run.isOverlapping(), 1));
    }

    /** Nothing for a viewer who is turned away. */
    Optional<Admission.Ticket> admit(ReadCuts cuts, double bytesPerSecond) {
        long rate = (long) Math.clamp(
                Math.ceil(bytesPerSecond),
                1,
                MAX_BLOCKS_PER_SECOND * run.stage().blockBytes());
        Wish wish = new Wish("", 0, Long.MAX_VALUE, cuts, rate);
        return admission.admitIfRoom(wish).or(() -> {
            run.tally().countRefusal(turnsAway);
            return turnsAway ? Optional.empty() : Optional.of(admission.admitAnyway(wish));
        });
    }

    private List<BlockPart> sample() {
        if (sample.isEmpty()) {
            sample = run.stage().sample();
        }
        return sample;
    }
}
