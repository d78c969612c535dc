package dev.platter.tools.cli;

import com.fasterxml.jackson.databind.JsonNode;
import dev.platter.controller.array.ArrayJson;
import dev.platter.controller.catalog.Catalog;
import dev.platter.devices.json.Json;
import dev.platter.devices.units.Units;
import dev.platter.tools.report.Table;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** Lists titles. It needs the catalog only, and opens no disk. */
@Command(
        name = "ls",
        description = "List an array's titles.",
        footer = {"", "Example:", "  platter ls media"})
final class ListCommand extends Subcommand {
    @Parameters(paramLabel = "ARRAY", description = "The array's directory.")
    Path directory;

    @Mixin
    JsonOption json;

    @Override
    public void run() {
        JsonNode listing =
                DaemonClient.of(directory).map(daemon -> daemon.get("titles")).orElseGet(this::list);
        Table table =
                new Table("title", "size", "blocks", "rate", "placement", "demand", "copies", "survives a lost disk");
        for (JsonNode title : listing.path("titles")) {
            long bytesPerSecond = title.path("bytesPerSecond").asLong();
            table.row(
                    title.path("name").asText(),
                    Units.formatBytes(title.path("sizeBytes").asLong()),
                    title.path("blocks").asLong(),
                    bytesPerSecond == 0 ? "-" : Units.formatBitRate(bytesPerSecond),
                    title.path("placement").asText(),
                    demand(title),
                    title.path("copies"),
                    title.path("survivesDiskLoss").asBoolean() ? "yes" : "no");
        }
        terminal().print(json.wanted ? Json.pretty(listing) : table);
    }

    /** A title's demand, to four digits. */
    static String demand(JsonNode title) {
        return Table.significant(title.path("demand").asDouble(), 4);
    }

    private JsonNode list() {
        try (Catalog catalog = Catalog.open(directory)) {
            return ArrayJson.titles(catalog.titles().all(), catalog.blockBytes());
        }
    }
}
