package dev.platter.tools.cli;

import com.fasterxml.jackson.databind.JsonNode;
import dev.platter.controller.repair.Reapportion;
import dev.platter.devices.WrongCallException;
import dev.platter.devices.text.Units;
import dev.platter.tools.report.Table;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options with which a rebalance follows demand, and its report. */
final class ForecastOptions {
    @Option(
            names = "--forecast",
            paramLabel = "FILE.csv",
            description =
                    "Instead, give titles the copies that this demand earns them, under placements that follow demand.")
    @Nullable
    Path file;

    @Option(names = "--observed", description = "The same, for the demand that the daemon has observed.")
    boolean observed;

    @Option(
            names = "--new-copies",
            paramLabel = "N",
            description = "The most copies of titles to add or move (default: no limit).")
    @Nullable
    Integer newCopies;

    @Option(names = "--dry-run", description = "Show what following the demand would change, and change nothing.")
    boolean dryRun;

    /** Whether the rebalance follows demand. */
    boolean areUsed() {
        if (file != null && observed) {
            throw new WrongCallException("--forecast and --observed both give the demand; choose one.");
        }
        if (file == null && !observed && (dryRun || newCopies != null)) {
            throw new WrongCallException(
                    "--dry-run and --new-copies need a demand to follow; add --forecast or --observed.");
        }
        return file != null || observed;
    }

    int maxNewCopies() {
        return Subcommand.inRange(
                "--new-copies", Objects.requireNonNullElse(newCopies, Reapportion.NO_LIMIT), 0, Reapportion.NO_LIMIT);
    }

    /** The titles that change, and then all that have one copy. */
    static String describe(JsonNode report) {
        List<JsonNode> titles = report.path("titles").valueStream().toList();
        Table table = new Table("title", "demand", "copies", "new copies", "to write", "to free", "change");
        titles.stream()
                .filter(title -> title.path("bytesToWrite").asLong()
                                + title.path("bytesToFree").asLong()
                        > 0)
                .forEach(title -> table.row(
                        title.path("name").asText(),
                        ListCommand.demand(title),
                        title.path("copiesBefore") + " -> " + title.path("copies"),
                        title.path("newCopies"),
                        Units.formatBytes(title.path("bytesToWrite").asLong()),
                        Units.formatBytes(title.path("bytesToFree").asLong()),
                        title.path("remark").asText()));
        boolean dryRun = report.path("dryRun").asBoolean();
        List<String> lines = new ArrayList<>(table.rows().isEmpty() ? List.of() : List.of(table + "\n"));
        lines.add(
                table.rows().isEmpty()
                        ? "No title needs to change."
                        : dryRun
                                ? "This was a dry run, and nothing has changed."
                                : "The rebalance wrote " + report.path("fragmentsMoved") + " fragments ("
                                        + Units.formatBytes(
                                                report.path("bytesWritten").asLong()) + "), and dropped "
                                        + report.path("fragmentsDropped") + " without a successor.");
        List<String> single = titles.stream()
                .filter(title -> title.path("copies").asInt() == 1)
                .map(title -> title.path("name").asText())
                .toList();
        if (!single.isEmpty()) {
            lines.add(single.size() + " of " + titles.size() + " titles " + (dryRun ? "would have" : "have")
                    + " only one copy, and would not survive the loss of a disk: " + String.join(", ", single));
        }
        return String.join("\n", lines);
    }
}
