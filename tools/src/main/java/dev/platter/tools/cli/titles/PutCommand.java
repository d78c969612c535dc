package dev.platter.tools.cli.titles;

import dev.platter.api.Title;
import dev.platter.controller.plugin.Defaults;
import dev.platter.controller.store.Forecast;
import dev.platter.controller.store.NewTitle;
import dev.platter.controller.store.Store;
import dev.platter.controller.store.TitleExistsException;
import dev.platter.controller.store.TitleInfo;
import dev.platter.controller.store.TitleList;
import dev.platter.controller.store.TitleNames;
import dev.platter.devices.PlatterException;
import dev.platter.devices.WrongCallException;
import dev.platter.devices.io.Access;
import dev.platter.devices.units.Units;
import dev.platter.tools.cli.common.EngineOptions;
import dev.platter.tools.cli.common.JsonOption;
import dev.platter.tools.cli.common.Quantities;
import dev.platter.tools.cli.common.StrategyOptions;
import dev.platter.tools.cli.common.Subcommand;
import dev.platter.tools.cli.common.Terminal;
import dev.platter.tools.forecast.ForecastCsv;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessMode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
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
public final class PutCommand extends Subcommand {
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

    @Override
    public void run() {
        List<NewTitle> wanted = describeFiles();
        Optional<Forecast> forecast = Optional.ofNullable(forecastFile).map(ForecastCsv::read);
        forecast.ifPresent(given -> warnOfUnnamed(given, wanted));
        try (Store store = openStore(directory, Access.EXCLUSIVE, strategies, engine, null)) {
            for (NewTitle title : wanted) {
                if (!replace && store.find(title.name()).isPresent()) {
                    throw new TitleExistsException(title.name());
                }
            }
            forecast.ifPresent(store::rememberForecast);
            List<TitleInfo> stored = IntStream.range(0, files.size())
                    .mapToObj(index -> put(store, files.get(index), wanted.get(index)))
                    .toList();
            if (json.wanted) {
                terminal().printJson(new TitleList(stored));
            }
        }
    }

    private void warnOfUnnamed(Forecast forecast, List<NewTitle> wanted) {
        List<String> unnamed = wanted.stream()
                .map(NewTitle::name)
                .filter(title -> forecast.demandOf(title).isEmpty())
                .toList();
        if (demand == null && !unnamed.isEmpty()) {
            terminal()
                    .warn("The forecast does not name " + TitleNames.someOf(unnamed)
                            + "; check its spelling, or give --demand.");
        }
    }

    private TitleInfo put(Store store, Path file, NewTitle title) {
        TitleInfo stored;
        try (InputStream contents = file.equals(STANDARD_INPUT) ? terminal().in() : new FileInputStream(file.toFile());
                Terminal.Progress progress = terminal().byteProgress(title.name(), title.expectedBytes())) {
            stored = store.put(title, placement, strategies.seed, contents, progress);
        } catch (IOException e) {
            throw PlatterException.of("read " + file, e);
        }
        if (!json.wanted) {
            terminal()
                    .print("Stored " + stored.name() + " (" + Units.formatBytes(stored.sizeBytes()) + ", "
                            + stored.placement() + (stored.survivesDiskLoss() ? ")" : "; only one copy)"));
        }
        return stored;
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
