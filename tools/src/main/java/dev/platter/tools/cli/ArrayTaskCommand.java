package dev.platter.tools.cli;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.platter.controller.array.DiskArray;
import dev.platter.controller.demand.Forecast;
import dev.platter.controller.demand.ObservedDemand;
import dev.platter.controller.loop.LoopThread;
import dev.platter.controller.plugin.Defaults;
import dev.platter.controller.plugin.Plugins;
import dev.platter.controller.repair.Placers;
import dev.platter.controller.repair.Progress;
import dev.platter.controller.repair.Reapportion;
import dev.platter.controller.repair.Task;
import dev.platter.controller.repair.TaskContext;
import dev.platter.devices.Parallel;
import dev.platter.devices.io.Access;
import dev.platter.devices.json.Json;
import dev.platter.tools.forecast.ForecastCsv;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.function.Supplier;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** A long task on an array, run here or by its daemon. */
abstract class ArrayTaskCommand extends Subcommand {
    private static final long POLL_NANOS = 200_000_000;

    @Parameters(index = "0", paramLabel = "ARRAY", description = "The array's directory.")
    Path directory;

    @Mixin
    EngineOptions engine;

    @Mixin
    StrategyOptions strategies;

    @Mixin
    JsonOption json;

    @Command(
            name = "scrub",
            description =
                    "Verify every fragment, label and journal, and mend what is wrong. It resumes where it was stopped.",
            footer = {"", "Example:", "  platter array scrub media"})
    static final class ScrubAll extends ArrayTaskCommand {
        @Override
        public void run() {
            perform(Task.SCRUB, "");
        }
    }

    @Command(
            name = "rebuild",
            description =
                    "Restore what missing or failed disks held, into free slots on the others. No spare is needed.",
            footer = {"", "Example:", "  platter array rebuild media"})
    static final class RebuildLost extends ArrayTaskCommand {
        @Override
        public void run() {
            perform(Task.REBUILD, "");
        }
    }

    @Command(
            name = "rebalance",
            description =
                    "Move fragments from disks with more than their share to those with less, as after adding one.",
            footer = {
                "",
                "Examples:",
                "  platter array rebalance media",
                "  platter array rebalance media --forecast week.csv --new-copies 10 --dry-run"
            })
    static final class RebalanceDisks extends ArrayTaskCommand {
        @Mixin
        ForecastOptions demand;

        @Override
        public void run() {
            if (!demand.areUsed()) {
                perform(Task.REBALANCE, "");
                return;
            }
            int maxNewCopies = demand.maxNewCopies();
            Optional<Forecast> given = Optional.ofNullable(demand.file).map(ForecastCsv::read);
            perform(
                    Task.REBALANCE,
                    given.map(Forecast::toJson)
                            .orElseGet(() -> Json.object().put("observed", true))
                            .put("newCopies", maxNewCopies)
                            .put("dryRun", demand.dryRun),
                    context -> new Reapportion(
                                    given.orElseGet(() ->
                                            new ObservedDemand(context.array().catalog(), Instant::now).forecast()),
                                    maxNewCopies,
                                    demand.dryRun)
                            .run(context));
        }
    }

    @Command(
            name = "remove",
            description = "Move everything off a disk, working or not, and let go of it.",
            footer = {"", "Example:", "  platter array remove media /dev/disk/by-id/ata-A"})
    static final class RemoveDisk extends ArrayTaskCommand {
        @Parameters(index = "1", paramLabel = "DEVICE", description = "The disk's path, number or id.")
        String disk;

        @Override
        public void run() {
            perform(
                    Task.REMOVE,
                    disk.matches("\\d+|\\p{XDigit}{8}(-\\p{XDigit}+){4}")
                            ? disk
                            : Path.of(disk).toAbsolutePath().toString());
        }
    }

    final void perform(Task task, String disk) {
        perform(task, Json.object().put("disk", disk), context -> task.run(context, disk));
    }

    /** The daemon, if there is one, gets the request. Otherwise the work runs here. */
    final void perform(Task task, ObjectNode request, Consumer<TaskContext> work) {
        JsonNode report = DaemonClient.of(directory)
                .map(daemon -> {
                    engine.leaveToDaemon(terminal());
                    daemon.post("task", request.put("task", task.toString()));
                    return follow(task, () -> daemon.get("task"));
                })
                .orElseGet(() -> performHere(task, work));
        new TaskReport(task, report).deliver(terminal(), json.wanted);
    }

    private JsonNode performHere(Task task, Consumer<TaskContext> job) {
        Progress progress = new Progress();
        try (DiskArray array = openArray(directory, Access.EXCLUSIVE, engine.quietEngine(terminal()));
                Plugins plugins = strategies.load(terminal(), directory);
                Placers placers = new Placers(plugins, strategies.seed);
                LoopThread thread =
                        array.startBulkLoop(strategies.planner(plugins.retrieval(Defaults.RETRIEVAL)), _ -> {})) {
            TaskContext context = new TaskContext(array, thread.loop().openLane(array.bulkBlocksPerPeriod()), placers, progress);
            CompletableFuture<Void> work = CompletableFuture.runAsync(
                    () -> job.accept(context), action -> Thread.ofPlatform().start(action));
            JsonNode report = follow(
                    task,
                    () -> Json.object()
                            .put("task", task.toString())
                            .put("running", !work.isDone())
                            .setAll(progress.toJson()));
            Parallel.await(work);
            return report;
        }
    }

    private JsonNode follow(Task task, Supplier<JsonNode> reports) {
        try (Terminal.Progress bar = terminal().progress(task.toString(), 1000, "%", 10)) {
            JsonNode report = reports.get();
            for (long pauseNanos = POLL_NANOS / 16;
                    report.path("running").asBoolean();
                    pauseNanos = Math.min(POLL_NANOS, 2 * pauseNanos)) {
                bar.accept(1000
                        * report.path("blocksDone").asLong()
                        / Math.max(1, report.path("blocksTotal").asLong()));
                LockSupport.parkNanos(pauseNanos);
                report = reports.get();
            }
            return report;
        }
    }
}
