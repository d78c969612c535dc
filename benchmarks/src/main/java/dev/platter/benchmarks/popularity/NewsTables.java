package dev.platter.benchmarks.popularity;

import dev.platter.devices.profile.BuiltInProfile;
import dev.platter.tools.replay.NewsWorkload;
import dev.platter.tools.replay.Rounds;
import dev.platter.tools.replay.Tally;
import dev.platter.tools.report.Table;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Alemany and Thathachar's experiments: 100 clips on 50 disks that read 5 blocks a round. */
record NewsTables(Simulator simulator) {
    static final int DISKS = 50;

    private static final List<Integer> LOADS = List.of(125, 150, 175, 200, 225, 250);
    /** Figure 1 has about this many rounds' blocks. */
    private static final int ROUNDS = 1500;
    /** Figure 1's hiccups over its blocks requested, in percent, for one, two and three copies. */
    private static final double[][] PRINTED_PERCENT = {
        {2.87, 4.83, 7.48, 10.15, 13.45, 16.59}, {0, 0, 0, 0, 0, 0.003}, {0, 0, 0, 0, 0, 0}
    };

    static NewsWorkload news(int streams, Rounds rounds, long seed) {
        return new NewsWorkload(NewsWorkload.zipfClips(NewsWorkload.DEFAULT_TITLES, 0), streams, ROUNDS, rounds, seed);
    }

    Table hiccups() {
        Table table = byLoad();
        for (int copies = 1; copies <= PRINTED_PERCENT.length; copies++) {
            double[] printed = PRINTED_PERCENT[copies - 1];
            String placement = "duplicate:copies=" + copies;
            row(
                    table,
                    "" + copies,
                    load -> missedPercent(placement, load, false) + " (" + Table.plain(printed[LOADS.indexOf(load)])
                            + ")");
        }
        for (int copies : List.of(1, 2)) {
            row(table, copies + ", merged", load -> missedPercent("duplicate:copies=" + copies, load, true));
        }
        return table;
    }

    Table startups() {
        Table table = byLoad();
        for (int copies : List.of(1, 2, 3, 4)) {
            row(table, "" + copies, load -> {
                List<Tally> tallies = run("round-robin:copies=" + copies, "convoy", load, Rounds.SECONDS);
                if (tallies.stream().anyMatch(tally -> tally.hiccups() > 0)) {
                    throw new IllegalStateException("A convoy has hiccuped.");
                }
                return Stream.of(90, 95)
                        .map(percent -> Table.fixed(
                                Simulator.mean(
                                        tallies, tally -> tally.startups().percentileMillis(percent) / 1e3),
                                1))
                        .collect(Collectors.joining(" / "));
            });
        }
        return table;
    }

    private String missedPercent(String placement, int load, boolean merging) {
        List<Tally> tallies = run(placement, "matching", load, new Rounds(Rounds.SECONDS.length(), merging, true));
        return new BigDecimal(100 * Simulator.mean(tallies, Simulator::missedShare), new MathContext(3))
                .setScale(3, RoundingMode.HALF_UP)
                .stripTrailingZeros()
                .toPlainString();
    }

    private List<Tally> run(String placement, String retrieval, int load, Rounds rounds) {
        return simulator.forEachSeed(seed ->
                simulator.run(news(load, rounds, seed), BuiltInProfile.THESIS, DISKS, placement, retrieval, seed));
    }

    private static Table byLoad() {
        return new Table(Stream.concat(Stream.of("Copies"), LOADS.stream().map(load -> load + " viewers"))
                .toArray(String[]::new));
    }

    private static void row(Table table, String name, Function<Integer, String> cell) {
        table.row(Stream.concat(Stream.of(name), LOADS.stream().map(cell)).toArray());
    }
}
