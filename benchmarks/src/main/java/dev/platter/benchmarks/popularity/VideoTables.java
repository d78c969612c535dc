package dev.platter.benchmarks.popularity;

import dev.platter.devices.profile.BuiltInProfile;
import dev.platter.tools.replay.DayWorkload;
import dev.platter.tools.replay.Rounds;
import dev.platter.tools.replay.Tally;
import dev.platter.tools.report.Table;
import java.time.Duration;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Wolf, Yu and Shachnai's experiments: 200 films on disks that hold 3 and play 10. The paper spreads each stream evenly
 * over its group, so a group is one simulated disk here.
 */
record VideoTables(Simulator simulator) {
    private static final int FILMS_PER_DISK = 3;
    private static final int STREAMS_PER_DISK = 10;
    private static final int BISECTIONS = 7;
    private static final int WEEKLY_NEW_COPIES = 20;
    /** The paper's 23% of a day's viewers at once. */
    private static final double PEAK_SHARE = 0.23;

    private static final OptionalDouble DRAWN = OptionalDouble.empty();

    /** Long enough for any period, so that only a cap makes a viewer wait. */
    private static final Rounds UNHURRIED = new Rounds(Duration.ofSeconds(10), false, false);

    private record Server(int disks, int width) {
        String placement(String name) {
            return name.equals("single")
                    ? "llf:copies=1:titles=" + FILMS_PER_DISK * width
                    : name + ":copies=" + (double) FILMS_PER_DISK * disks / DayWorkload.DEFAULT_TITLES + ":titles="
                            + FILMS_PER_DISK * width;
        }

        String retrieval(String name) {
            return name + ":cap=" + STREAMS_PER_DISK * width + (name.equals("dancing") ? ":targets=shortcut" : "");
        }
    }

    static DayWorkload day(int arrivals, int weeks, OptionalDouble theta, long seed) {
        return new DayWorkload(DayWorkload.DEFAULT_TITLES, arrivals, weeks, theta, WEEKLY_NEW_COPIES, UNHURRIED, seed);
    }

    Table schemes() {
        Table table = new Table(
                "Scheme", "Mean imbalance", "Greatest", "Starts that waited", "Dances of length 1, 2, 3, more");
        for (String retrieval : List.of("dancing", "greedy")) {
            for (String placement : List.of("cllf", "llf")) {
                schemeRow(table, placement, retrieval, 1);
            }
        }
        schemeRow(table, "cllf", "dancing", 7);
        schemeRow(table, "cllf", "greedy", 7);
        return table;
    }

    Table ceilings() {
        Table table = new Table(
                "Disks",
                "Group width",
                "One copy",
                "One copy, pure Zipf",
                "`cllf` + `greedy`",
                "`cllf` + `dancing`",
                "Maximum");
        Map<Integer, String> maxima = new HashMap<>();
        Map<Integer, Integer> printed = Map.of(8, 1850, 4, 1100, 2, 550);
        for (Server server : List.of(new Server(72, 8), new Server(72, 4), new Server(72, 2), new Server(96, 8))) {
            table.row(
                    server.disks(),
                    server.width(),
                    ceiling(server, "single", "greedy", DRAWN) + " (" + printed.get(server.width()) + ")",
                    ceiling(server, "single", "greedy", OptionalDouble.of(0)),
                    ceiling(server, "cllf", "greedy", DRAWN),
                    ceiling(server, "cllf", "dancing", DRAWN),
                    // With all disks in one group, nothing can be out of balance.
                    maxima.computeIfAbsent(
                                    server.disks(),
                                    disks -> ceiling(new Server(disks, disks), "single", "greedy", DRAWN))
                            + " (" + Math.round(STREAMS_PER_DISK * server.disks() / PEAK_SHARE) + ")");
        }
        return table;
    }

    private void schemeRow(Table table, String placement, String retrieval, int weeks) {
        List<Tally> tallies = simulator.forEachSeed(
                seed -> run(new Server(72, 8), placement, retrieval, day(3000, weeks, DRAWN, seed)));
        table.row(
                "`" + placement + "` + `" + retrieval + "`" + (weeks > 1 ? ", " + weeks + " weeks" : ""),
                Table.fixed(
                        Simulator.mean(tallies, tally -> tally.imbalanceReads().getAverage()), 1),
                Table.fixed(
                        Simulator.mean(tallies, tally -> tally.imbalanceReads().getMax()), 0),
                Table.fixed(
                        Simulator.mean(tallies, tally ->
                                        (double) Simulator.viewers(tally).delayedStarts())
                                / weeks,
                        0),
                Stream.of("1", "2", "3", "([4-9]|\\d\\d+)")
                        .map(length -> Table.fixed(Simulator.mean(tallies, tally -> dances(tally, length)) / weeks, 0))
                        .collect(Collectors.joining(", ")));
    }

    private static double dances(Tally tally, String lengthPattern) {
        return tally.remarks().entrySet().stream()
                .filter(remark -> remark.getKey().matches("dance of length " + lengthPattern))
                .mapToDouble(Map.Entry::getValue)
                .sum();
    }

    /** The most viewers in a day of whom none has to wait, bisected by ratio: the seeds' mean, and their range. */
    private String ceiling(Server server, String placement, String retrieval, OptionalDouble theta) {
        DoubleSummaryStatistics found = simulator
                .forEachSeed(seed -> {
                    double high = 1.1 * STREAMS_PER_DISK * server.disks() / PEAK_SHARE;
                    double low = high / 12;
                    for (int step = 0; step < BISECTIONS; step++) {
                        int middle = (int) Math.sqrt(low * high);
                        if (Simulator.viewers(run(server, placement, retrieval, day(middle, 1, theta, seed)))
                                        .delayedStarts()
                                == 0) {
                            low = middle;
                        } else {
                            high = middle;
                        }
                    }
                    return low;
                })
                .stream()
                .mapToDouble(Double::doubleValue)
                .summaryStatistics();
        return tens(found.getAverage()) + " [" + tens(found.getMin()) + "-" + tens(found.getMax()) + "]";
    }

    private static long tens(double value) {
        return 10 * Math.round(value / 10);
    }

    private Tally run(Server server, String placement, String retrieval, DayWorkload day) {
        return simulator.run(
                day,
                BuiltInProfile.FLASH,
                server.disks() / server.width(),
                server.placement(placement),
                server.retrieval(retrieval),
                day.seed());
    }
}
