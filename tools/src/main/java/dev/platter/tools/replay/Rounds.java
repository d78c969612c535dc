package dev.platter.tools.replay;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.platter.controller.loop.LoopOptions;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * How a workload's rounds are played.
 *
 * @param length how long a block plays
 * @param merging whether equal requests in a round are read once
 * @param skipsStarts whether a first block that is not served is a hiccup like any other, rather than waited for
 */
public record Rounds(Duration length, boolean merging, boolean skipsStarts) {
    /** Both papers' rounds last a second. */
    public static final Rounds SECONDS = new Rounds(Duration.ofSeconds(1), false, false);

    LoopOptions loopOptions() {
        return LoopOptions.THESIS.withMerging(merging);
    }

    void describe(ObjectNode json) {
        json.put("roundMs", length.toNanos() / 1e6).put("merge", merging).put("skipStarts", skipsStarts);
    }

    /** Puts the programme on each run's stage, once for each stage. */
    static void stock(List<Run> runs, Programme programme, int maxNewCopies) {
        Map<Stage, Programme.Stock> stocks = new HashMap<>();
        runs.forEach(run -> run.tally()
                .noteStock(stocks.computeIfAbsent(run.stage(), stage -> stage.stock(programme, maxNewCopies))));
    }

    /** Says which placements leave titles with one copy. */
    static List<String> singleCopyNotes(List<Tally> tallies) {
        return tallies.stream()
                .flatMap(tally -> tally
                        .attendance()
                        .map(Attendance::stock)
                        .filter(stock -> stock.singleCopyTitles() > 0)
                        .map(stock -> tally.placement() + ": " + stock.singleCopyTitles() + " of " + stock.titles()
                                + " titles have only one copy, and would not survive the loss of a disk.")
                        .stream())
                .distinct()
                .toList();
    }
}
