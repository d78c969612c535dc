package dev.platter.tools.cli.titles;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.platter.controller.store.ListRequest;
import dev.platter.controller.store.Store;
import dev.platter.controller.store.TitleInfo;
import dev.platter.controller.store.TitlePage;
import dev.platter.devices.PlatterException;
import dev.platter.devices.io.Access;
import dev.platter.devices.json.Json;
import dev.platter.devices.json.RecordJson;
import dev.platter.devices.units.Units;
import dev.platter.tools.cli.common.JsonOption;
import dev.platter.tools.cli.common.StrategyOptions;
import dev.platter.tools.cli.common.Subcommand;
import dev.platter.tools.report.Table;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Lists titles. If it may open the disks, it also shows what their state means for each title. */
@Command(
        name = "ls",
        description = "List an array's titles.",
        footer = {"", "Examples:", "  platter ls media", "  platter ls media library/films/ --folders"})
public final class ListCommand extends Subcommand {
    @Parameters(index = "0", paramLabel = "ARRAY", description = "The array's directory.")
    Path directory;

    @Parameters(
            index = "1",
            arity = "0..1",
            paramLabel = "PREFIX",
            description = "Only the names that start with this.")
    String prefix = "";

    @Option(names = "--folders", description = "Give each folder below the prefix as one line, and not what is in it.")
    boolean folding;

    @Option(
            names = "--limit",
            paramLabel = "N",
            description = "Give one page of up to N, at most " + ListRequest.MAX_LIMIT + " (default: all).")
    @Nullable
    Integer limit;

    @Option(
            names = "--after",
            paramLabel = "NAME",
            description = "Start after this name, such as the last of the page before.")
    String after = "";

    @Mixin
    JsonOption json;

    @Override
    public void run() {
        ListRequest request =
                new ListRequest(prefix, after, Objects.requireNonNullElse(limit, ListRequest.MAX_LIMIT), folding, "");
        try (Store store = openStore(directory, Access.READ_ONLY, new StrategyOptions())) {
            Iterator<TitlePage> pages =
                    (limit == null ? store.pages(request) : Stream.of(store.list(request))).iterator();
            if (json.wanted) {
                printJson(pages);
            } else {
                printTables(pages);
            }
        }
    }

    /** Only one page is in memory at a time. */
    private void printJson(Iterator<TitlePage> pages) {
        try (JsonGenerator out = Json.prettyGenerator(terminal().out())) {
            List<String> folders = new ArrayList<>();
            Optional<String> next = Optional.empty();
            out.writeStartObject();
            out.writeArrayFieldStart("titles");
            while (pages.hasNext()) {
                TitlePage page = pages.next();
                for (TitleInfo title : page.titles()) {
                    Json.write(RecordJson.of(title), out);
                }
                folders.addAll(page.folders());
                next = page.next();
            }
            out.writeEndArray();
            if (folding) {
                out.writeFieldName("folders");
                out.writeArray(folders.toArray(String[]::new), 0, folders.size());
            }
            if (next.isPresent()) {
                out.writeStringField("next", next.get());
            }
            out.writeEndObject();
            out.writeRaw('\n');
        } catch (IOException e) {
            throw PlatterException.of("write to standard output", e);
        }
    }

    private void printTables(Iterator<TitlePage> pages) {
        for (boolean first = true; pages.hasNext(); first = false) {
            TitlePage page = pages.next();
            String text = table(page).toString();
            terminal().print(first ? text : text.substring(text.indexOf('\n') + 1));
            page.next()
                    .filter(_ -> limit != null)
                    .ifPresent(next -> terminal().tell("More follow; go on with --after '" + next + "'."));
        }
    }

    private static Table table(TitlePage page) {
        Table table =
                new Table("title", "size", "blocks", "rate", "placement", "demand", "copies", "survives a lost disk");
        page.folders().forEach(folder -> table.row(folder, "-", "-", "-", "-", "-", "-", "-"));
        page.titles()
                .forEach(title -> table.row(
                        title.name(),
                        Units.formatBytes(title.sizeBytes()),
                        title.blocks(),
                        title.bytesPerSecond() == 0 ? "-" : Units.formatBitRate(title.bytesPerSecond()),
                        title.placement(),
                        Table.significant(title.demand(), 4),
                        title.copies(),
                        survival(title)));
        return table;
    }

    private static String survival(TitleInfo title) {
        if (title.blocksLost() > 0) {
            return "no, " + Units.count(title.blocksLost(), "block") + " lost";
        }
        return title.survivesDiskLoss()
                ? "yes"
                : title.blocksAtRisk() > 0 ? "no, " + Units.count(title.blocksAtRisk(), "block") + " at risk" : "no";
    }
}
