package dev.platter.tools.cli;

import dev.platter.api.Retrieval;
import dev.platter.controller.array.ArrayStrategies;
import dev.platter.controller.array.DiskArray;
import dev.platter.controller.array.TitleReader;
import dev.platter.controller.coding.StoredBlock;
import dev.platter.controller.catalog.Catalog;
import dev.platter.controller.catalog.StoredTitle;
import dev.platter.controller.loop.LoopThread;
import dev.platter.controller.plugin.Planner;
import dev.platter.controller.plugin.Choice;
import dev.platter.controller.plugin.Defaults;
import dev.platter.controller.plugin.Plugins;
import dev.platter.controller.repair.Progress;
import dev.platter.controller.repair.Scrub;
import dev.platter.controller.repair.TaskContext;
import dev.platter.devices.PlatterException;
import dev.platter.devices.io.Access;
import dev.platter.devices.output.WholeFile;
import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.channels.WritableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.LongConsumer;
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
            description = "The retrieval strategy (default: the array's; a daemon's cannot be overruled).")
    @Nullable
    String retrieval;

    @Mixin
    EngineOptions engine;

    @Mixin
    StrategyOptions strategies;

    /** Copies the title to a channel. */
    private interface Copy {
        void to(WritableByteChannel channel, LongConsumer progress) throws IOException;
    }

    @Override
    public void run() {
        DaemonClient.of(directory).ifPresentOrElse(this::getFrom, this::getDirectly);
    }

    private void getFrom(DaemonClient daemon) {
        engine.leaveToDaemon(terminal());
        if (retrieval != null) {
            terminal()
                    .warn(
                            "A daemon holds the array, so its retrieval is used; change that with 'platter strategy use'.");
        }
        try (Catalog catalog = Catalog.open(directory)) {
            deliver(
                    catalog,
                    catalog.titles().require(name),
                    (channel, progress) -> daemon.copy(name, Channels.newOutputStream(channel), progress));
        }
    }

    private void getDirectly() {
        Set<StoredBlock> damaged = ConcurrentHashMap.newKeySet();
        try (DiskArray array = openArray(directory, Access.READ_ONLY, engine.quietEngine(terminal()));
                Plugins plugins = strategies.load(terminal(), directory)) {
            Choice<Retrieval> choice =
                    plugins.retrieval(new ArrayStrategies(array.catalog()).retrieval(retrieval, plugins));
            StoredTitle title = array.catalog().titles().require(name);
            choice.requireSupport(title.layout(), title.placement());
            Planner planner = strategies.planner(choice);
            try (LoopThread thread = array.startBulkLoop(planner, damaged::add)) {
                deliver(
                        array.catalog(),
                        title,
                        (channel, progress) -> TitleReader.copy(
                                array, thread.loop().openLane(array.bulkBlocksPerPeriod()), title, channel, progress));
            } finally {
                if (!damaged.isEmpty()) {
                    repair(damaged, strategies.planner(plugins.retrieval(Defaults.RETRIEVAL)));
                }
            }
            warnOfLag(array);
        }
    }

    /** Reading takes no lock, so mending has to open the array again, and may find that it cannot. */
    private void repair(Set<StoredBlock> damaged, Planner planner) {
        String found = damaged.size() + " blocks had a fragment with an error or a wrong checksum";
        Progress progress = new Progress();
        try (DiskArray array = DiskArray.open(directory, Access.EXCLUSIVE);
                LoopThread thread = array.startBulkLoop(planner, _ -> {})) {
            TaskContext context = new TaskContext(
                    array, thread.loop().openLane(array.bulkBlocksPerPeriod()), _ -> Optional.empty(), progress);
            damaged.forEach(block -> Scrub.repair(context, block));
            terminal()
                    .warn(found + ", and "
                            + (progress.get(Progress.Count.FRAGMENTS_REPAIRED)
                                    + progress.get(Progress.Count.FRAGMENTS_MOVED))
                            + " fragments were repaired; run 'platter array scrub' to look for more.");
        } catch (PlatterException e) {
            terminal().warn(found + "; run 'platter array scrub' to repair them. " + e.getMessage());
        }
    }

    private void deliver(Catalog catalog, StoredTitle title, Copy copy) {
        try (Terminal.Progress progress = terminal().byteProgress(name, title.sizeBytes())) {
            if (out.toString().equals("-")) {
                copy.to(Channels.newChannel(terminal().out()), progress);
                return;
            }
            Path file = Files.isDirectory(out) ? out.resolve(name) : out;
            WholeFile.checkWritable(file, catalog.filesIn(directory));
            WholeFile.write(file, channel -> copy.to(channel, progress));
        } catch (IOException e) {
            throw PlatterException.of("write " + out, e);
        }
    }
}
