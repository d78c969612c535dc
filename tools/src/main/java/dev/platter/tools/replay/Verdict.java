package dev.platter.tools.replay;

import dev.platter.devices.ClockKind;
import dev.platter.tools.report.Table;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;

/** Says in one sentence which strategy wins, and by how much. */
final class Verdict {
    /** A smaller lead is not worth a change of strategy, however sure it is. */
    private static final double NOTABLE_LEAD = 0.005;

    private final Workload.Goal goal;
    private final List<Tally> ranked;
    private final Tally first;

    Verdict(Workload.Goal goal, List<Tally> tallies) {
        this.goal = goal;
        first = tallies.getFirst();
        ranked = tallies.stream()
                .sorted(Comparator.comparingLong(
                                (Tally tally) -> goal == Workload.Goal.SMOOTH_PLAY ? tally.hiccups() : 0)
                        .thenComparingDouble(tally -> (goal == Workload.Goal.THROUGHPUT ? -1 : 1)
                                * score(tally).ratio()))
                .toList();
    }

    /** The best first. */
    List<Tally> ranked() {
        return ranked;
    }

    /** The best is held against the first that the user named, or against the second best if it is that one. */
    String sentence(Function<Tally, String> name, ClockKind clock) {
        Tally best = ranked.getFirst();
        String where = ", on the " + clock + " clock.";
        if (ranked.size() == 1) {
            return name.apply(best) + " has " + figure(best) + where;
        }
        Tally rival = best.equals(first) ? ranked.get(1) : first;
        if (goal == Workload.Goal.SMOOTH_PLAY && best.hiccups() < rival.hiccups()) {
            // Two counts that differ by less than twice the root of their sum may do so by chance.
            boolean clear = rival.hiccups() - best.hiccups() > 2 * Math.sqrt((double) rival.hiccups() + best.hiccups());
            return opening(clear, name.apply(best)) + best.hiccups() + " hiccups, against " + rival.hiccups()
                    + " under " + name.apply(rival) + where;
        }
        double lead = Math.abs(score(best).ratio() / score(rival).ratio() - 1);
        double margin = score(best).marginOver(score(rival));
        String comparison = figure(best) + ", " + Table.percent(lead, lead < 0.1 ? 1 : 0)
                + (Double.isNaN(margin) ? "" : " (± " + Table.fixed(100 * margin, 1) + ")")
                + (goal == Workload.Goal.THROUGHPUT ? " more" : " less") + " than under " + name.apply(rival) + where;
        return opening(lead > margin && lead > NOTABLE_LEAD, name.apply(best)) + comparison;
    }

    private static String opening(boolean isClear, String best) {
        return isClear ? best + " wins: " : "No clear winner: " + best + " has ";
    }

    private BatchMeans score(Tally tally) {
        return switch (goal) {
            case THROUGHPUT -> tally.throughput();
            case LATENCY -> tally.latencies().mean();
            case SMOOTH_PLAY -> tally.startups().mean();
        };
    }

    private String figure(Tally tally) {
        double score = score(tally).ratio();
        return switch (goal) {
            case THROUGHPUT -> Table.fixed(score, 1) + " blocks a second";
            case LATENCY -> "a mean latency of " + Table.millis(score) + " ms";
            case SMOOTH_PLAY ->
                tally.hiccups() + " hiccups and a mean start-up delay of " + Table.millis(score) + " ms";
        };
    }
}
