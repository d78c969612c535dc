package dev.platter.tools.cli;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.platter.api.Title;
import dev.platter.controller.array.ArrayJson;
import dev.platter.controller.array.ArrayStrategies;
import dev.platter.controller.array.DiskArray;
import dev.platter.controller.array.NewTitle;
import dev.platter.controller.array.TitleWriter;
import dev.platter.controller.catalog.StoredTitle;
import dev.platter.controller.demand.Forecast;
import dev.platter.controller.loop.LoopThread;
import dev.platter.controller.plugin.Defaults;
import dev.platter.controller.plugin.Placer;
import dev.platter.controller.plugin.Plugins;
import dev.platter.devices.PlatterException;
import dev.platter.devices.WrongCallException;
import dev.platter.devices.io.Access;
import dev.platter.devices.json.Json;
import dev.platter.devices.units.Units;
import dev.platter.tools.forecast.ForecastCsv;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.Channels;
import java.nio.file.AccessMode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Stores files. */
@Command(
        name = "put",
        description = "Store files as titles. A title is durable when its line is printed.",
        footer = {
            "",
            "Examples:",
            "  platter put media film.mp4 --rate 6Mbit/s",
            "  tar c photos | platter put media - --name photos.tar"
        })
final class PutCommand extends Subcommand {
    private static final Path STANDARD_INPUT = Path.of("-");

    @Parameters(index = "0", paramLabel = "ARRAY", description = "The array's directory.")
    Path directory;

    @Parameters(
            index = "1..*",
            arity = "1..*",
            paramLabel = "FILE",
            description = "Files or pipes; - is standard input.")
    List<Path> files;

    @Option(names = "--name", paramLabel = "NAME", description = "The title's name (default: the file's).")
    @Nullable
    String name;

    @Option(
            names = "--placement",
            paramLabel = "S",
            description = "The placement strategy (default: the array's, at first " + Defaults.PLACEMENT + ").")
    @Nullable
    String placement;

    @Option(
            names = "--rate",
            paramLabel = "RATE",
            converter = Quantities.Rate.class,
            description = "The rate that the title plays at, such as 6Mbit/s.")
    long bytesPerSecond;

    @Option(names = "--replace", description = "Replace a title of the same name, once the new one is whole.")
    boolean replace;

    @Option(
            names = "--demand",
            paramLabel = "X",
            description =
                    "How much each of these titles will be read, relative to others (default: the forecast's, or 1).")
    @Nullable
    String demand;

    @Option(
            names = "--forecast",
            paramLabel = "FILE.csv",
            description = "The demand of these titles and of those still to come. The array keeps it for later puts.")
    @Nullable
    Path forecastFile;

    @Mixin
    EngineOptions engine;

    @Mixin
    StrategyOptions strategies;

    @Mixin
    JsonOption json;

    /** Stores one title, and returns its JSON. */
    private interface Store {
        JsonNode put(NewTitle title, InputStream contents, LongConsumer progress);
    }

    @Override
    public void run() {
        List<NewTitle> wanted = describeFiles();
        Optional<Forecast> forecast = Optional.ofNullable(forecastFile).map(ForecastCsv::read);
        forecast.ifPresent(given -> warnOfUnnamed(given, wanted));
        DaemonClient.of(directory)
                .ifPresentOrElse(
                        daemon -> {
                            engine.leaveToDaemon(terminal());
                            forecast.ifPresent(given -> daemon.post("forecast", given.toJson()));
                            putAll(
                                    wanted,
                                    (title, contents, progress) ->
                                            daemon.put(title, placement, strategies.seed, contents, progress));
                        },
                        () -> putDirectly(wanted, forecast));
    }

    private void warnOfUnnamed(Forecast forecast, List<NewTitle> wanted) {
        List<String> unnamed = wanted.stream()
                .map(NewTitle::name)
                .filter(title -> forecast.demandOf(title).isEmpty())
                .toList();
        if (demand == null && !unnamed.isEmpty()) {
            terminal()
                    .warn("The forecast does not name " + StoredTitle.someOf(unnamed)
                            + "; check its spelling, or give --demand.");
        }
    }

    private void putDirectly(List<NewTitle> wanted, Optional<Forecast> forecast) {
        try (DiskArray array = openArray(directory, Access.EXCLUSIVE, engine.quietEngine(terminal()));
                Plugins plugins = strategies.load(terminal(), directory)) {
            Placer placer = new Placer(
                    plugins.placement(new ArrayStrategies(array.catalog()).placement(placement, plugins)),
                    strategies.seed);
            wanted.forEach(array::checkVacant);
            forecast.ifPresent(given -> given.rememberIn(array.catalog()));
            try (LoopThread thread =
                    array.startBulkLoop(strategies.planner(plugins.retrieval(Defaults.RETRIEVAL)), _ -> {})) {
                putAll(wanted, (title, contents, progress) -> {
                    StoredTitle stored = new TitleWriter(array, placer, title)
                            .store(
                                    thread.loop().openLane(array.bulkBlocksPerPeriod()),
                                    Channels.newChannel(contents),
                                    progress);
                    return ArrayJson.title(stored, array.blockBytes());
                });
            }
            warnOfLag(array);
        }
    }

    private void putAll(List<NewTitle> wanted, Store store) {
        ObjectNode result = Json.object();
        ArrayNode stored = result.putArray("titles");
        for (int index = 0; index < files.size(); index++) {
            Path file = files.get(index);
            NewTitle title = wanted.get(index);
            try (InputStream contents =
                            file.equals(STANDARD_INPUT) ? terminal().in() : new FileInputStream(file.toFile());
                    Terminal.Progress progress = terminal().byteProgress(title.name(), title.expectedBytes())) {
                stored.add(store.put(title, contents, progress));
            } catch (IOException e) {
                throw PlatterException.of("read " + file, e);
            }
            if (!json.wanted) {
                terminal()
                        .print("Stored " + title.name() + " ("
                                + Units.formatBytes(
                                        stored.path(index).path("sizeBytes").asLong()) + ", "
                                + stored.path(index).path("placement").asText()
                                + (stored.path(index).path("survivesDiskLoss").asBoolean() ? ")" : "; only one copy)"));
            }
        }
        if (json.wanted) {
            terminal().printJson(result);
        }
    }

    /** Looks at every file first, so that a slip in the last does not come to light after hours. */
    private List<NewTitle> describeFiles() {
        if (name != null && files.size() > 1) {
            throw new WrongCallException(
                    "--name names one title, and there are " + files.size() + " files; put them one at a time.");
        }
        if (name == null && files.contains(STANDARD_INPUT)) {
            throw new WrongCallException("A title from standard input needs a name; give one with --name.");
        }
        Set<String> names = new HashSet<>();
        List<NewTitle> titles = new ArrayList<>();
        for (Path file : files) {
            long sizeBytes = sizeOf(file);
            NewTitle title = new NewTitle(
                    name != null ? name : String.valueOf(file.getFileName()),
                    sizeBytes,
                    bytesPerSecond,
                    replace,
                    demand == null ? null : Forecast.parseDemand(demand));
            if (!names.add(title.name())) {
                throw new WrongCallException(
                        "Two of the files are called '" + title.name() + "'; put them one at a time, with --name.");
            }
            titles.add(title);
        }
        return titles;
    }

    private static long sizeOf(Path file) {
        if (file.equals(STANDARD_INPUT)) {
            return Title.UNKNOWN_SIZE;
        }
        try {
            file.getFileSystem().provider().checkAccess(file, AccessMode.READ);
            if (Files.isDirectory(file)) {
                throw new PlatterException(file + " is a directory; name the files in it.");
            }
            return Files.isRegularFile(file) ? Files.size(file) : Title.UNKNOWN_SIZE;
        } catch (IOException e) {
            throw PlatterException.of("read " + file, e);
        }
    }
}
