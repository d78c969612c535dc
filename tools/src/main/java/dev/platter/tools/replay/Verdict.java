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
                .sorted(Comparator.comparingLong(Tally::turnedAway)
                        .thenComparingLong(tally -> goal == Workload.Goal.SMOOTH_PLAY ? tally.hiccups() : 0)
                        .thenComparingDouble(tally -> (goal == Workload.Goal.THROUGHPUT ? -1 : 1)
                                * score(tally).ratio()))
                .toList();
    }

    /** The best first. */
    List<Tally> ranked() {
        return ranked;
    }

    /** The best wins only if it is clearly ahead of the second best. It is held against the first one named, too. */
    String sentence(Function<Tally, String> name, ClockKind clock) {
        Tally best = ranked.getFirst();
        String where = ", on the " + clock + " clock.";
        if (ranked.size() == 1) {
            return name.apply(best) + " has " + figure(best) + where;
        }
        Tally second = ranked.get(1);
        if (best.turnedAway() < second.turnedAway()) {
            return opening(isClearlyFewer(best.turnedAway(), second.turnedAway()), name.apply(best)) + best.turnedAway()
                    + " viewers turned away and " + best.hiccups() + " hiccups, against " + second.turnedAway()
                    + " and " + second.hiccups() + " under " + name.apply(second) + where;
        }
        String figure = hasFewerHiccups(best, second) ? best.hiccups() + " hiccups" : figure(best);
        String against = lead(best, second) + " under " + name.apply(second)
                + (ranked.indexOf(first) > 1 ? ", and " + lead(best, first) + " under " + name.apply(first) : "");
        return opening(hasClearWinner(), name.apply(best)) + figure + ", " + against + where;
    }

    private boolean hasClearWinner() {
        Tally best = ranked.getFirst();
        Tally second = ranked.get(1);
        if (hasFewerHiccups(best, second)) {
            return isClearlyFewer(best.hiccups(), second.hiccups());
        }
        return leadShare(best, second) > Math.max(NOTABLE_LEAD, score(best).marginOver(score(second)));
    }

    /** Two counts that differ by less than twice the root of their sum may do so by chance. */
    private static boolean isClearlyFewer(long count, long other) {
        return other - count > 2 * Math.sqrt((double) count + other);
    }

    private boolean hasFewerHiccups(Tally best, Tally rival) {
        return goal == Workload.Goal.SMOOTH_PLAY && best.hiccups() < rival.hiccups();
    }

    private double leadShare(Tally best, Tally rival) {
        return Math.abs(score(best).ratio() / score(rival).ratio() - 1);
    }

    private String lead(Tally best, Tally rival) {
        if (hasFewerHiccups(best, rival)) {
            return "against " + rival.hiccups() + (hasFewerHiccups(best, ranked.get(1)) ? "" : " hiccups");
        }
        double lead = leadShare(best, rival);
        double margin = score(best).marginOver(score(rival));
        return Table.percent(lead, lead < 0.1 ? 1 : 0)
                + (Double.isNaN(margin) ? "" : " (± " + Table.fixed(100 * margin, 1) + ")")
                + (goal == Workload.Goal.THROUGHPUT ? " more" : " less") + " than";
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
