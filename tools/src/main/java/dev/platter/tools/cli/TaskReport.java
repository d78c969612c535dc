package dev.platter.tools.cli;

import com.fasterxml.jackson.databind.JsonNode;
import dev.platter.controller.repair.Task;
import dev.platter.devices.PlatterException;
import dev.platter.devices.json.Json;
import dev.platter.devices.units.Units;
import dev.platter.tools.report.Table;
import java.util.ArrayList;
import java.util.List;

/** What a task on an array did, from the JSON that it ends with here or in the daemon. */
record TaskReport(Task task, JsonNode report) {
    /** Prints it, and then fails if the task left something undone. */
    void deliver(Terminal terminal, boolean asJson) {
        if (report.has("error")) {
            throw new PlatterException(report.path("error").asText());
        }
        report.path("notes").forEach(note -> terminal.warn(note.asText()));
        terminal.print(asJson ? Json.pretty(report) : report.has("titles") ? titleChanges() : totals());
        if (report.path("blocksLost").asLong() > 0) {
            throw new PlatterException(report.path("blocksLost")
                    + " blocks have no good copy on the working disks; 'platter array status' names their titles.");
        }
        if (report.path("fragmentsLeft").asLong() > 0) {
            throw new PlatterException(
                    report.path("fragmentsLeft")
                            + " fragments found no other working disk with room; add a disk or remove some titles, and run this again.");
        }
    }

    private String totals() {
        return "The " + task + " repaired " + report.path("fragmentsRepaired") + " fragments and moved "
                + report.path("fragmentsMoved") + ", reading "
                + Units.formatBytes(report.path("bytesRead").asLong()) + " and writing "
                + Units.formatBytes(report.path("bytesWritten").asLong()) + "."
                + (report.path("labelsHealed").asLong() > 0
                        ? " Labels healed: " + report.path("labelsHealed") + "."
                        : "")
                + (task == Task.REMOVE ? "\nThe disk has left the array." : "");
    }

    /** The titles that change, and then all that have one copy. */
    private String titleChanges() {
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
