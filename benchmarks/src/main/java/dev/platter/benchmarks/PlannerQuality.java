package dev.platter.benchmarks;

import dev.platter.api.Batch;
import dev.platter.api.Placement;
import dev.platter.api.Relaxation;
import dev.platter.controller.plugin.Planner;
import dev.platter.controller.plugin.Plugins;
import dev.platter.testkit.Batches;
import dev.platter.tools.report.Table;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code balance} beside {@code lp-matching}, on the same batches of thesis disks. */
@Command(name = "planner", description = "Compare balance with lp-matching and the lower bound, and time it.")
final class PlannerQuality implements Runnable {
    private static final int WARM_UP_BATCHES = 10;

    private record Case(String name, int disks, int requests, int batches) {}

    private record Outcome(double periodMillis, double solveMillis) {}

    private static final List<Case> CASES = List.of(
            new Case("duplicates", 10, 50, 1000),
            new Case("duplicates", 10, 100, 500),
            new Case("duplicates", 10, 250, 200),
            new Case("duplicates", 100, 2500, 50),
            new Case("duplicates", 1000, 25_000, 10),
            new Case("parity, 2 of 3", 10, 100, 200),
            new Case("unequal, busy disks", 10, 100, 200));

    @Option(names = "--effort", defaultValue = "1", description = "balance's effort (default: ${DEFAULT-VALUE}).")
    double effort;

    @Override
    public void run() {
        Table table = new Table(
                "batch",
                "disks",
                "requests",
                "lp-matching ÷ bound",
                "balance ÷ bound",
                "balance's solve ms",
                "of the period");
        try (Plugins plugins = Programs.shippedPlugins()) {
            Placement parity = plugins.placement("random-striping").create(1);
            for (Case each : CASES) {
                Batches source = new Batches(1);
                Supplier<Batch> draw = switch (each.name()) {
                    case "duplicates" -> () -> source.mirrored(each.disks(), each.requests());
                    case "parity, 2 of 3" -> () -> source.placed(parity, each.disks(), each.requests());
                    default -> () -> source.onUnequalDisks(source.mirrored(each.disks(), each.requests()));
                };
                List<Batch> batches =
                        Stream.generate(draw).limit(each.batches()).toList();
                double boundMillis = batches.stream()
                        .mapToDouble(batch -> Relaxation.solve(batch).lowerBoundMillis())
                        .average()
                        .orElseThrow();
                Outcome thesis = plan(plugins, "lp-matching", batches);
                Outcome ours = plan(plugins, "balance:effort=" + effort, batches);
                table.row(
                        each.name(),
                        each.disks(),
                        each.requests(),
                        Table.fixed(thesis.periodMillis() / boundMillis, 4),
                        Table.fixed(ours.periodMillis() / boundMillis, 4),
                        Table.millis(ours.solveMillis()),
                        Table.percent(ours.solveMillis() / ours.periodMillis(), 2));
            }
        }
        System.out.println(
                table + "\nPeriods are on the simulated clock; solve times are the thread's measured CPU time.");
    }

    private static Outcome plan(Plugins plugins, String name, List<Batch> batches) {
        Planner planner = new Planner(name, plugins.retrieval(name).create(1));
        batches.subList(0, WARM_UP_BATCHES).forEach(planner::plan);
        long startNanos = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
        double periodMillis = batches.stream()
                .mapToDouble(batch -> planner.plan(batch).periodMillis())
                .average()
                .orElseThrow();
        return new Outcome(
                periodMillis,
                (ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() - startNanos) / 1e6 / batches.size());
    }
}
