package dev.platter.tools.cli;

import com.fasterxml.jackson.databind.JsonNode;
import dev.platter.controller.array.ArrayStrategies;
import dev.platter.controller.array.DiskArray;
import dev.platter.controller.plugin.Choice;
import dev.platter.controller.plugin.Plugins;
import dev.platter.devices.ClockKind;
import dev.platter.devices.PlatterException;
import dev.platter.devices.io.Access;
import dev.platter.devices.json.Json;
import dev.platter.tools.report.Table;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Changes an array's strategies. */
@Command(
        name = "use",
        description = "Make S the array's retrieval, or its default placement. A daemon switches between two periods.",
        footer = {
            "",
            "Examples:",
            "  platter strategy use media max-flow",
            "  platter strategy use media list --shadow --for 1min"
        })
final class StrategyUseCommand extends Subcommand {
    private static final long POLL_NANOS = 100_000_000;

    @Parameters(index = "0", paramLabel = "ARRAY", description = "The array's directory.")
    Path directory;

    @Parameters(index = "1", paramLabel = "S", description = "A retrieval or a placement, with its options.")
    String strategy;

    @Option(names = "--placement", description = "S is a placement, although a retrieval has the same name.")
    boolean asPlacement;

    @Option(names = "--force", description = "Switch even if the admitted streams would then hiccup.")
    boolean force;

    @Option(
            names = "--shadow",
            description = "Only let S plan the daemon's live batches, and report how it would have done.")
    boolean shadow;

    @Option(
            names = "--for",
            paramLabel = "TIME",
            defaultValue = "10s",
            converter = Quantities.Time.class,
            description = "How long to shadow (default: ${DEFAULT-VALUE}).")
    Duration duration;

    @Mixin
    StrategyOptions strategies;

    @Mixin
    JsonOption json;

    @Override
    public void run() {
        Optional<DaemonClient> daemon = DaemonClient.of(directory);
        if (shadow) {
            report(shadow(daemon.orElseThrow(() -> new PlatterException("No daemon serves " + directory
                    + ", so there are no live batches; start 'platter serve', or compare with 'platter replay'."))));
            return;
        }
        JsonNode result = daemon.map(client -> client.post(
                        "strategy",
                        Json.object()
                                .put("strategy", strategy)
                                .put("placement", asPlacement)
                                .put("force", force)))
                .orElseGet(this::remember);
        terminal()
                .print(
                        json.wanted
                                ? Json.pretty(result)
                                : "The " + result.path("kind").asText() + " is now "
                                        + result.path("strategy").asText() + ".");
    }

    private JsonNode remember() {
        try (Plugins plugins = strategies.load(terminal(), directory);
                DiskArray array = openArray(directory, Access.EXCLUSIVE)) {
            ArrayStrategies own = new ArrayStrategies(array.catalog());
            boolean isPlacement = asPlacement || plugins.isPlacementOnly(strategy);
            if (!isPlacement) {
                own.requireSupport(plugins.retrieval(strategy));
            }
            Choice<?> choice = isPlacement ? plugins.placement(strategy) : plugins.retrieval(strategy);
            own.remember(choice);
            return Json.object().put("kind", choice.kind()).put("strategy", choice.text());
        }
    }

    private JsonNode shadow(DaemonClient daemon) {
        JsonNode report =
                daemon.post("shadow", Json.object().put("strategy", strategy).put("seconds", duration.toNanos() / 1e9));
        long startNanos = System.nanoTime();
        try (Terminal.Progress progress = terminal().progress("shadow", duration.toMillis(), " s", 1000)) {
            while (report.path("running").asBoolean()) {
                LockSupport.parkNanos(POLL_NANOS);
                long elapsedMillis = (System.nanoTime() - startNanos) / 1_000_000;
                progress.accept(Math.min(elapsedMillis, duration.toMillis()));
                report = elapsedMillis < duration.toMillis()
                        ? report
                        : daemon.get("status").path("shadow");
            }
        }
        return report;
    }

    private void report(JsonNode shadowed) {
        if (json.wanted) {
            terminal().printJson(shadowed);
            return;
        }
        String name = shadowed.path("retrieval").asText();
        if (shadowed.path("periods").asLong() == 0) {
            terminal()
                    .print(name + " planned no batch"
                            + (shadowed.path("failures").asLong() == 0
                                    ? ", since nothing was read; shadow it while streams run."
                                    : "."));
        } else {
            terminal()
                    .print(new Table("retrieval", "batches", "mean planned ms", "gain", "clock")
                            .row(
                                    shadowed.path("against").asText() + " (active)",
                                    shadowed.path("periods"),
                                    Table.millis(
                                            shadowed.path("activeMeanPeriodMs").asDouble()),
                                    "-",
                                    ClockKind.SIMULATED)
                            .row(
                                    name + " (shadow)",
                                    shadowed.path("periods"),
                                    Table.millis(shadowed.path("meanPeriodMs").asDouble()),
                                    Table.change(shadowed.path("gain").asDouble(), 1),
                                    ClockKind.SIMULATED));
        }
        if (shadowed.path("failures").asLong() + shadowed.path("deferred").asLong() > 0) {
            terminal()
                    .print("It failed " + shadowed.path("failures") + " times, and deferred "
                            + shadowed.path("deferred") + " requests. "
                            + shadowed.path("lastFailure").asText(""));
        }
    }
}
