package dev.platter.tools.cli;

import dev.platter.api.Retrieval;
import dev.platter.controller.array.DiskArray;
import dev.platter.controller.array.TitleReader;
import dev.platter.controller.catalog.StoredTitle;
import dev.platter.controller.loop.Lane;
import dev.platter.controller.loop.LoopThread;
import dev.platter.controller.plugin.Choice;
import dev.platter.controller.plugin.Plugins;
import dev.platter.devices.PlatterException;
import dev.platter.devices.io.Access;
import dev.platter.devices.text.WholeFile;
import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicLong;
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
final class GetCommand extends Subcommand {
    @Parameters(index = "0", paramLabel = "ARRAY", description = "The array's directory.")
    Path directory;

    @Parameters(index = "1", paramLabel = "TITLE", description = "The title's name.")
    String name;

    @Parameters(index = "2", paramLabel = "OUT", description = "A file, a directory or a pipe; - is standard output.")
    Path out;

    @Option(
            names = "--retrieval",
            paramLabel = "S",
            description = "The retrieval strategy (default: " + StrategyOptions.DEFAULT_RETRIEVAL + ").")
    String retrieval = StrategyOptions.DEFAULT_RETRIEVAL;

    @Mixin
    StrategyOptions strategies;

    @Override
    public void run() {
        AtomicLong badReads = new AtomicLong();
        try (Plugins plugins = strategies.load(terminal(), directory);
                DiskArray array = openArray(directory, Access.READ_ONLY)) {
            Choice<Retrieval> choice = plugins.retrieval(retrieval);
            StoredTitle title = array.catalog().titles().require(name);
            choice.requireSupport(title.layout(), title.placement());
            try (LoopThread thread = new LoopThread(
                            array.newLoop(strategies.planner(choice)),
                            period -> badReads.addAndGet(period.badReads()));
                    Terminal.Progress progress = terminal().byteProgress(name, title.sizeBytes())) {
                Lane lane = thread.loop().openLane(array.bulkBlocksPerPeriod());
                if (out.toString().equals("-")) {
                    TitleReader.copy(
                            array, lane, title, Channels.newChannel(terminal().out()), progress);
                } else {
                    Path file = Files.isDirectory(out) ? out.resolve(name) : out;
                    WholeFile.checkWritable(file, array.files());
                    WholeFile.write(file, channel -> TitleReader.copy(array, lane, title, channel, progress));
                }
            } catch (IOException e) {
                throw PlatterException.of("write " + out, e);
            }
            if (badReads.get() > 0) {
                terminal()
                        .warn(
                                badReads
                                        + " reads met an error or a wrong checksum, and were served from other fragments; check the disks.");
            }
            warnOfLag(array);
        }
    }
}
