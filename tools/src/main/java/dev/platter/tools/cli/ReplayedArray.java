package dev.platter.tools.cli;

import dev.platter.api.Placement;
import dev.platter.controller.array.DiskArray;
import dev.platter.controller.loop.BlockLostException;
import dev.platter.controller.plugin.Choice;
import dev.platter.controller.plugin.Defaults;
import dev.platter.controller.plugin.Placer;
import dev.platter.controller.plugin.Plugins;
import dev.platter.devices.PlatterException;
import dev.platter.devices.WrongCallException;
import dev.platter.devices.io.Access;
import dev.platter.devices.io.Engine;
import dev.platter.tools.replay.ArrayStage;
import java.nio.file.Path;
import java.util.function.Consumer;

/**
 * Sets an array up for a replay.
 *
 * @param mayWrite whether the replay needs scratch slots, and so the array to itself
 */
record ReplayedArray(Subcommand command, Path directory, Engine engine, boolean mayWrite) {
    /** Gives the replay the array as its stage, and closes it afterwards. The output must spare the array's files. */
    void withStage(Plugins plugins, long seed, ResultOptions output, Consumer<ArrayStage> replay) {
        try (DiskArray array = mayWrite ? openForScratch() : command.openArray(directory, Access.READ_ONLY, engine);
                ArrayStage stage = new ArrayStage(array, seed)) {
            output.check(array.catalog().filesIn(directory));
            EngineOptions.warnOfUntriedQueues(command.terminal(), array.drives());
            if (mayWrite) {
                stage.allowWrites(new Placer(scratchPlacement(plugins, stage), seed));
            }
            try {
                replay.accept(stage);
            } catch (BlockLostException e) {
                throw stage.explain(e);
            }
            command.warnOfLag(array);
        }
    }

    private DiskArray openForScratch() {
        try {
            return command.openArray(directory, Access.EXCLUSIVE, engine);
        } catch (PlatterException e) {
            // If it cannot be read either, that is the error to show.
            DiskArray.open(directory, Access.READ_ONLY).close();
            throw new PlatterException(
                    String.valueOf(e.getMessage()).replaceFirst("\\.$", "")
                            + ", or give --skip-writes to only read the array.",
                    e);
        }
    }

    /** What is stored is readable without the plugin that placed it, so that one may be gone. */
    private Choice<Placement> scratchPlacement(Plugins plugins, ArrayStage stage) {
        try {
            return plugins.placement(stage.usualPlacement());
        } catch (WrongCallException _) {
            command.terminal()
                    .warn("The placement '" + stage.usualPlacement() + "' is not loaded, so writes are placed by "
                            + Defaults.PLACEMENT + ".");
            return plugins.placement(Defaults.PLACEMENT);
        }
    }
}
