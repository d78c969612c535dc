package dev.platter.tools.cli;

import dev.platter.controller.array.ArrayJson;
import dev.platter.controller.catalog.Catalog;
import dev.platter.controller.catalog.StoredTitle;
import dev.platter.devices.text.Units;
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
final class ListCommand extends Subcommand {
    @Parameters(paramLabel = "ARRAY", description = "The array's directory.")
    Path directory;

    @Mixin
    JsonOption json;

    @Override
    public void run() {
        try (Catalog catalog = Catalog.open(directory)) {
            List<StoredTitle> titles = catalog.titles().all();
            if (json.wanted) {
                terminal().printJson(ArrayJson.titles(titles, catalog.blockBytes()));
                return;
            }
            Table table = new Table("title", "size", "blocks", "rate", "placement");
            for (StoredTitle title : titles) {
                table.row(
                        title.name(),
                        Units.formatBytes(title.sizeBytes()),
                        title.blockCount(catalog.blockBytes()),
                        title.bytesPerSecond() == 0 ? "-" : Units.formatBitRate(title.bytesPerSecond()),
                        title.placement());
            }
            terminal().print(table);
        }
    }
}
