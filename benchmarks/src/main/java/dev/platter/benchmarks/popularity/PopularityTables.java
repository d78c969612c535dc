package dev.platter.benchmarks.popularity;

import dev.platter.benchmarks.Programs;
import dev.platter.controller.plugin.Plugins;
import dev.platter.devices.profile.BuiltInProfile;
import dev.platter.tools.replay.Rounds;
import dev.platter.tools.replay.Tally;
import dev.platter.tools.report.Table;
import java.util.Collections;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Prints the tables on popularity of docs/papers.md and docs/popularity.md. */
@Command(
        name = "popularity",
        description = "Regenerate the tables on news and video on demand, as Markdown. The clock is simulated.")
public final class PopularityTables implements Runnable {
    enum Part {
        HICCUPS,
        STARTUPS,
        SCHEMES,
        CEILINGS,
        RIVALS
    }

    @Option(names = "--table", split = ",", description = "Only these of ${COMPLETION-CANDIDATES} (default: all).")
    List<Part> parts = List.of(Part.values());

    @Option(
            names = "--seeds",
            paramLabel = "N",
            description = "Average over the seeds from 1 to N (default: ${DEFAULT-VALUE}).")
    int seeds = 3;

    @Override
    public void run() {
        try (Plugins plugins = Programs.shippedPlugins()) {
            Simulator simulator = new Simulator(plugins, Math.max(1, seeds));
            for (Part part : parts) {
                Table table = switch (part) {
                    case HICCUPS -> new NewsTables(simulator).hiccups();
                    case STARTUPS -> new NewsTables(simulator).startups();
                    case SCHEMES -> new VideoTables(simulator).schemes();
                    case CEILINGS -> new VideoTables(simulator).ceilings();
                    case RIVALS -> rivals(simulator);
                };
                System.out.println(part + "\n\n" + markdown(table) + "\n");
            }
        }
    }

    /** Placements that take the same room, under the retrieval that makes the most of each. */
    private static Table rivals(Simulator simulator) {
        Table table = new Table(
                "Placement",
                "Room",
                "One copy: clips, films",
                "News: blocks missed",
                "News: mean / p99 period ms",
                "Day: mean / p99 period ms");
        for (String placement : List.of(
                "duplicate",
                "popularity",
                "popularity:max=3",
                "popularity:min=2",
                "cllf",
                "cllf:width=2",
                "partial:q=0.25",
                "popularity:copies=1.25",
                "cllf:copies=1.25")) {
            List<Tally> capped = simulator.forEachSeed(seed -> simulator.run(
                    NewsTables.news(250, new Rounds(Rounds.SECONDS.length(), false, true), seed),
                    BuiltInProfile.THESIS,
                    NewsTables.DISKS,
                    placement,
                    "matching",
                    seed));
            List<Tally> news = simulator.forEachSeed(seed -> simulator.run(
                    NewsTables.news(250, Rounds.SECONDS, seed),
                    BuiltInProfile.THESIS,
                    NewsTables.DISKS,
                    placement,
                    "lp-matching",
                    seed));
            List<Tally> day = simulator.forEachSeed(seed -> simulator.run(
                    VideoTables.day(3000, 1, OptionalDouble.empty(), seed),
                    BuiltInProfile.THESIS,
                    72,
                    placement,
                    "lp-matching",
                    seed));
            table.row(
                    "`" + placement + "`",
                    Table.fixed(Simulator.viewers(day.getFirst()).stock().roomPerTitle(), 2),
                    singleCopies(news) + ", " + singleCopies(day),
                    Table.percent(Simulator.mean(capped, Simulator::missedShare), 2),
                    periods(news),
                    periods(day));
        }
        return table;
    }

    private static String singleCopies(List<Tally> tallies) {
        return Table.fixed(
                Simulator.mean(
                        tallies, tally -> Simulator.viewers(tally).stock().singleCopyTitles()),
                0);
    }

    private static String periods(List<Tally> tallies) {
        return Table.fixed(Simulator.mean(tallies, tally -> tally.periods().meanMillis()), 0) + " / "
                + Table.fixed(Simulator.mean(tallies, tally -> tally.periods().percentileMillis(99)), 0);
    }

    private static String markdown(Table table) {
        return Stream.concat(
                        Stream.of(
                                table.columns(),
                                Collections.nCopies(table.columns().size(), "---")),
                        table.rows().stream())
                .map(cells -> "| " + String.join(" | ", cells) + " |")
                .collect(Collectors.joining("\n"));
    }
}
