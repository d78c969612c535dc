package dev.platter.tools.cli;

import com.fasterxml.jackson.databind.JsonNode;
import dev.platter.controller.array.ArrayJson;
import dev.platter.controller.array.DiskArray;
import dev.platter.devices.units.Units;
import dev.platter.tools.report.Table;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;

/** An array's status, as JSON or as a few lines drawn from that JSON. */
record ArrayStatus(JsonNode json) {
    ArrayStatus(DiskArray array) {
        this(ArrayJson.status(array));
    }

    void print(Terminal terminal, boolean asJson) {
        if (asJson) {
            terminal.printJson(json);
            return;
        }
        terminal.print(json.path("directory").asText() + " is "
                + json.path("state").asText() + ": " + json.path("titles")
                + (json.path("titles").asInt() == 1 ? " title" : " titles") + ", blocks of "
                + size(json, "blockBytes") + ", " + size(json, "freeBytes") + " of " + size(json, "capacityBytes")
                + " free, " + json.path("clock").asText() + " clock\n");
        Table disks = new Table("disk", "state", "capacity", "used", "profile", "zones", "direct I/O", "path");
        for (JsonNode disk : json.path("disks")) {
            UnaryOperator<String> ifKnown = text -> disk.path("unread").asBoolean() ? "unknown" : text;
            disks.row(
                    disk.path("number"),
                    disk.path("state").asText(),
                    ifKnown.apply(size(disk, "capacityBytes")),
                    ifKnown.apply(size(disk, "usedBytes")),
                    ifKnown.apply(disk.path("profile").asText()),
                    ifKnown.apply(disk.path("zones").asText()),
                    disk.path("directIo").asBoolean() ? "yes" : "no",
                    disk.path("path").asText());
        }
        terminal.print(disks);
        if (json.has("streams")) {
            terminal.print("\nServed with " + json.path("retrieval").asText() + ": " + json.at("/streams/guaranteed")
                    + " guaranteed and " + json.at("/streams/bestEffort") + " best-effort streams; so far "
                    + json.path("hiccups") + " hiccups, " + json.path("refusals") + " refusals and "
                    + json.path("fallbacks") + " fallbacks.");
            json.path("refusedPlugins").forEach(reason -> terminal.warn(reason.asText()));
        }
        if (!json.path("casualties").isEmpty()) {
            Table casualties = new Table("title", "blocks at risk", "blocks lost");
            json.path("casualties")
                    .forEach(title -> casualties.row(
                            title.path("name").asText(), title.path("degradedBlocks"), title.path("lostBlocks")));
            terminal.print("\n" + casualties);
        }
        if (!json.path("advice").isEmpty()) {
            terminal.print(json.path("advice")
                    .valueStream()
                    .map(JsonNode::asText)
                    .collect(Collectors.joining("\n", "\n", "")));
        }
    }

    private static String size(JsonNode json, String field) {
        return Units.formatBytes(json.path(field).asLong());
    }
}
