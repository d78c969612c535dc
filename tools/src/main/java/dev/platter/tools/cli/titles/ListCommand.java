package dev.platter.tools.cli.titles;

import dev.platter.controller.store.Store;
import dev.platter.controller.store.TitleInfo;
import dev.platter.controller.store.TitleList;
import dev.platter.devices.io.Access;
import dev.platter.devices.json.Json;
import dev.platter.devices.json.RecordJson;
import dev.platter.devices.units.Units;
import dev.platter.tools.cli.common.JsonOption;
import dev.platter.tools.cli.common.StrategyOptions;
import dev.platter.tools.cli.common.Subcommand;
import dev.platter.tools.report.Table;
import java.nio.file.Path;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** Lists titles. It needs the catalog only, and opens no disk. */
@Command(
        name = "ls",
        description = "List an array's titles.",
        footer = {"", "Example:", "  platter ls media"})
public final class ListCommand extends Subcommand {
    @Parameters(paramLabel = "ARRAY", description = "The array's directory.")
    Path directory;

    @Mixin
    JsonOption json;

    @Override
    public void run() {
        try (Store store = openStore(directory, Access.READ_ONLY, new StrategyOptions())) {
            List<TitleInfo> titles = store.titles();
            terminal().print(json.wanted ? Json.pretty(RecordJson.of(new TitleList(titles))) : table(titles));
        }
    }

    private static Table table(List<TitleInfo> titles) {
        Table table =
                new Table("title", "size", "blocks", "rate", "placement", "demand", "copies", "survives a lost disk");
        titles.forEach(title -> table.row(
                title.name(),
                Units.formatBytes(title.sizeBytes()),
                title.blocks(),
                title.bytesPerSecond() == 0 ? "-" : Units.formatBitRate(title.bytesPerSecond()),
                title.placement(),
                Table.significant(title.demand(), 4),
                title.copies(),
                title.survivesDiskLoss() ? "yes" : "no"));
        return table;
    }
}
