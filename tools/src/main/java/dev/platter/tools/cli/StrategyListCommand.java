package dev.platter.tools.cli;

import com.fasterxml.jackson.databind.JsonNode;
import dev.platter.api.Scheme;
import dev.platter.controller.catalog.Catalog;
import dev.platter.controller.catalog.StoredTitle;
import dev.platter.controller.plugin.Plugins;
import dev.platter.controller.plugin.StrategyJson;
import dev.platter.tools.report.Table;
import java.nio.file.Path;
import java.util.List;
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
        List<StoredTitle> titles = List.of();
        if (directory != null) {
            try (Catalog catalog = Catalog.open(directory)) {
                titles = catalog.titles().all();
            }
        }
        try (Plugins plugins = strategies.load(terminal(), directory)) {
            JsonNode listing = StrategyJson.list(plugins, titles);
            if (json.wanted) {
                terminal().printJson(listing);
                return;
            }
            terminal()
                    .print(table("placement", listing.path("placements")) + "\n\n"
                            + table("retrieval", listing.path("retrievals")));
            terminal().print("\nChoose one as name, or as name:key=value:key=value.");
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
