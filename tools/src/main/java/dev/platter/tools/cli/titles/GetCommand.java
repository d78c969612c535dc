package dev.platter.tools.cli.titles;

import dev.platter.controller.store.Store;
import dev.platter.controller.store.TitleInfo;
import dev.platter.controller.store.TitleNames;
import dev.platter.controller.store.local.ArraySetup;
import dev.platter.devices.PlatterException;
import dev.platter.devices.WrongCallException;
import dev.platter.devices.io.Access;
import dev.platter.devices.output.WholeFile;
import dev.platter.devices.units.Units;
import dev.platter.tools.cli.common.EngineOptions;
import dev.platter.tools.cli.common.StrategyOptions;
import dev.platter.tools.cli.common.Subcommand;
import dev.platter.tools.cli.common.Terminal;
import dev.platter.tools.folders.FolderDownload;
import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Reads a title back. */
@Command(
        name = "get",
        description = "Read a title back. Every byte is checked, and a file appears only once it is whole.",
        footer = {
            "",
            "Examples:",
            "  platter get media film.mp4 copy.mp4",
            "  platter get media film.mp4 - | ffplay -",
            "  platter get media library copy --recursive"
        })
public final class GetCommand extends Subcommand {
    @Parameters(index = "0", paramLabel = "ARRAY", description = "The array's directory.")
    Path directory;

    @Parameters(
            index = "1",
            paramLabel = "TITLE",
            description = "The title's name, or with --recursive a folder's; / is all titles.")
    String name;

    @Parameters(index = "2", paramLabel = "OUT", description = "A file, a directory or a pipe; - is standard output.")
    Path out;

    @Option(
            names = "--retrieval",
            paramLabel = "S",
            description = "The retrieval strategy (default: the array's; a daemon's cannot be overruled).")
    @Nullable
    String retrieval;

    @Option(
            names = {"-r", "--recursive"},
            description = "Write each title TITLE/a/b.mp4 to OUT/a/b.mp4.")
    boolean recursive;

    @Mixin
    EngineOptions engine;

    @Mixin
    StrategyOptions strategies;

    @Override
    public void run() {
        if (recursive && out.toString().equals("-")) {
            throw new WrongCallException("A folder cannot go to standard output; name a folder for it.");
        }
        try (Store store = openStore(directory, Access.READ_ONLY, strategies, engine, retrieval)) {
            if (recursive && (Folders.has(store, name) || store.find(name).isEmpty())) {
                getFolder(store);
            } else {
                getTitle(store, Folders.requireTitle(store, name));
            }
        } catch (IOException e) {
            throw PlatterException.of("write " + out, e);
        }
    }

    private void getTitle(Store store, TitleInfo title) throws IOException {
        try (Terminal.Progress progress = terminal().byteProgress(name, title.sizeBytes())) {
            if (out.toString().equals("-")) {
                store.get(title.name(), Channels.newChannel(terminal().out()), progress);
                return;
            }
            Path file = Files.isDirectory(out) ? out.resolve(TitleNames.lastPart(title.name())) : out;
            WholeFile.checkWritable(file, new ArraySetup(directory).files());
            WholeFile.write(file, title.modifiedAt(), channel -> store.get(title.name(), channel, progress));
        }
    }

    private void getFolder(Store store) {
        String prefix = Folders.requirePrefix(store, name);
        Failures failures = new Failures(terminal());
        FolderDownload download = new FolderDownload(store, out, new ArraySetup(directory).files(), failures);
        long totalBytes = terminal().showsProgress()
                ? store.titlesUnder(prefix).mapToLong(TitleInfo::sizeBytes).sum()
                : -1;
        try (Terminal.Progress progress = terminal().byteProgress(name, totalBytes)) {
            download.run(prefix, progress);
        }
        terminal()
                .print("Wrote " + Units.count(download.files(), "file") + " (" + Units.formatBytes(download.bytes())
                        + ") to " + out + ".");
        failures.throwIfAny("written");
    }
}
