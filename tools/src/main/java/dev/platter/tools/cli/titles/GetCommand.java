package dev.platter.tools.cli.titles;

import dev.platter.controller.store.Store;
import dev.platter.controller.store.local.ArraySetup;
import dev.platter.devices.PlatterException;
import dev.platter.devices.io.Access;
import dev.platter.devices.output.WholeFile;
import dev.platter.tools.cli.common.EngineOptions;
import dev.platter.tools.cli.common.StrategyOptions;
import dev.platter.tools.cli.common.Subcommand;
import dev.platter.tools.cli.common.Terminal;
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
        footer = {"", "Examples:", "  platter get media film.mp4 copy.mp4", "  platter get media film.mp4 - | ffplay -"
        })
public final class GetCommand extends Subcommand {
    @Parameters(index = "0", paramLabel = "ARRAY", description = "The array's directory.")
    Path directory;

    @Parameters(index = "1", paramLabel = "TITLE", description = "The title's name.")
    String name;

    @Parameters(index = "2", paramLabel = "OUT", description = "A file, a directory or a pipe; - is standard output.")
    Path out;

    @Option(
            names = "--retrieval",
            paramLabel = "S",
            description = "The retrieval strategy (default: the array's; a daemon's cannot be overruled).")
    @Nullable
    String retrieval;

    @Mixin
    EngineOptions engine;

    @Mixin
    StrategyOptions strategies;

    @Override
    public void run() {
        try (Store store = openStore(directory, Access.READ_ONLY, strategies, engine, retrieval);
                Terminal.Progress progress =
                        terminal().byteProgress(name, store.require(name).sizeBytes())) {
            if (out.toString().equals("-")) {
                store.get(name, Channels.newChannel(terminal().out()), progress);
                return;
            }
            Path file = Files.isDirectory(out) ? out.resolve(name) : out;
            WholeFile.checkWritable(file, new ArraySetup(directory).files());
            WholeFile.write(file, channel -> store.get(name, channel, progress));
        } catch (IOException e) {
            throw PlatterException.of("write " + out, e);
        }
    }
}
