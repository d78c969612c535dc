package dev.platter.tools.replay;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.platter.api.Retrieval;
import dev.platter.controller.loop.LoopOptions;
import dev.platter.controller.plugin.Choice;
import dev.platter.controller.plugin.Planner;
import dev.platter.devices.ClockKind;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongConsumer;
import java.util.function.Supplier;

/** What the streams of a replay ask for, and when. */
public interface Workload {
    /** What decides which strategy wins. */
    enum Goal {
        /** The most blocks a second, where the streams take all that they can get. */
        THROUGHPUT,
        /** The shortest mean latency, where requests come in their own time. */
        LATENCY,
        /** The fewest hiccups, and then the shortest mean start-up delay. */
        SMOOTH_PLAY
    }

    Goal goal();

    default LoopOptions loopOptions() {
        return LoopOptions.THESIS;
    }

    /** About how many blocks are under way at once. */
    default int usualBatch(Stage stage) {
        return 2 * stage.profiles().size();
    }

    /** Puts the identical requests to every run. The runs must take turns, as {@link Run#inTurn} has them. */
    void drive(List<Run> runs, LongConsumer progress);

    /** A few words, such as "100 saturated streams for 30 periods". */
    String summary();

    /** Adds its name, as {@code workload}, and its settings. */
    void describe(ObjectNode json, Stage stage, List<Tally> tallies);

    /** What limits the meaning of the figures, a sentence each. */
    default List<String> notes(Stage stage, List<Tally> tallies) {
        return List.of();
    }

    default List<Tally> run(Stage stage, List<Choice<Retrieval>> retrievals, long seed, LongConsumer progress) {
        return run(List.of(stage), retrievals, seed, progress);
    }

    /** Runs every retrieval on every stage, and refuses first any pairing that cannot work. */
    default List<Tally> run(
            List<? extends Stage> stages, List<Choice<Retrieval>> retrievals, long seed, LongConsumer progress) {
        stages.forEach(stage -> retrievals.forEach(retrieval -> stage.layouts().forEach(retrieval::requireSupport)));
        List<Run> runs = new ArrayList<>();

        try {
            for (Stage stage : stages) {
                for (Choice<Retrieval> retrieval : retrievals) {
                    Supplier<Planner> planners = () -> new Planner(retrieval.text(), retrieval.create(seed));
                    Stage own = stage.forRun(runs.size());
                    if (own.clockKind() != ClockKind.SIMULATED) {
                        WarmUp.run(
                                own, planners, usualBatch(own), !loopOptions().overlapping());
                    }
                    Run run = new Run(own, planners, loopOptions());
                    runs.add(run);
                    if (run.isOverlapping() && own.clockKind() != ClockKind.SIMULATED) {
                        runs.add(new Run(own, planners, loopOptions(), ClockKind.SIMULATED));
                        run.tally().predictBy(runs.getLast().tally());
                    }
                }
            }
            drive(runs, progress);
            return runs.stream()
                    .filter(run -> !run.isPrediction())
                    .map(Run::tally)
                    .toList();
        } finally {
            runs.forEach(Run::close);
        }
    }
}
