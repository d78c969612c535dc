package dev.platter.tools.cli;

import com.fasterxml.jackson.databind.JsonNode;
import dev.platter.api.Scheme;
import dev.platter.controller.catalog.Catalog;
import dev.platter.controller.plugin.Plugins;
import dev.platter.controller.plugin.StrategyJson;
import dev.platter.devices.json.Json;
import dev.platter.tools.report.Table;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** Lists strategies. */
@Command(
        name = "list",
        description = "List the strategies and their options. With an array, also say which cannot serve its titles.",
        footer = {"", "Example:", "  platter strategy list media"})
final class StrategyListCommand extends Subcommand {
    @Parameters(arity = "0..1", paramLabel = "ARRAY", description = "An array's directory.")
    @Nullable
    Path directory;

    @Mixin
    StrategyOptions strategies;

    @Mixin
    JsonOption json;

    @Override
    public void run() {
        JsonNode listing = Optional.ofNullable(directory)
                .flatMap(DaemonClient::of)
                .map(daemon -> daemon.get("strategies"))
                .orElseGet(this::list);
        terminal()
                .print(
                        json.wanted
                                ? Json.pretty(listing)
                                : table("placement", listing.path("placements")) + "\n\n"
                                        + table("retrieval", listing.path("retrievals"))
                                        + "\n\nChoose one as name, or as name:key=value:key=value.");
    }

    private JsonNode list() {
        try (Catalog catalog = directory == null ? null : Catalog.open(directory);
                Plugins plugins = strategies.load(terminal(), directory)) {
            return StrategyJson.list(
                    plugins, catalog == null ? List.of() : catalog.titles().all());
        }
    }

    private static Table table(String kind, JsonNode list) {
        Table table = new Table(kind, "what it does");
        for (JsonNode strategy : list) {
            table.row(strategy.path("name").asText(), strategy.path("summary").asText());
            for (JsonNode option : strategy.path("options")) {
                table.row(
                        "",
                        "  " + option.path("name").asText() + "="
                                + option.path("default").asText() + ": "
                                + option.path("description").asText() + " ("
                                + option.path("allowed").asText() + ")");
            }
            if (strategy.has("refusal")) {
                table.row(
                        "", "  not for this array: " + strategy.path("refusal").asText());
            } else if (strategy.has("pattern")) {
                table.row("", "  only for the " + strategy.path("pattern").asText() + " pattern");
            } else if (strategy.has("schemes") && strategy.path("schemes").size() < Scheme.values().length) {
                table.row(
                        "",
                        "  only for "
                                + strategy.path("schemes")
                                        .valueStream()
                                        .map(JsonNode::asText)
                                        .collect(Collectors.joining(" and ")));
            }
        }
        return table;
    }
}
