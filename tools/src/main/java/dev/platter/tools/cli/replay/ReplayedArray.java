package dev.platter.tools.cli.replay;

import dev.platter.api.Placement;
import dev.platter.controller.loop.BlockLostException;
import dev.platter.controller.loop.DriveWarnings;
import dev.platter.controller.plugin.Choice;
import dev.platter.controller.plugin.Defaults;
import dev.platter.controller.plugin.Placer;
import dev.platter.controller.plugin.Plugins;
import dev.platter.controller.store.local.ArraySetup;
import dev.platter.controller.store.local.LocalStore;
import dev.platter.controller.store.local.OpenOptions;
import dev.platter.devices.PlatterException;
import dev.platter.devices.WrongCallException;
import dev.platter.devices.io.Access;
import dev.platter.tools.cli.common.ResultOptions;
import dev.platter.tools.replay.ArrayStage;
import java.nio.file.Path;
import java.util.function.Consumer;

/**
 * Sets an array up for a replay.
 *
 * @param mayWrite whether the replay needs scratch slots, and so the array to itself
 */
record ReplayedArray(Path directory, OpenOptions opening, boolean mayWrite) {
    /** Gives the replay the array as its stage, and closes it afterwards. The output must spare the array's files. */
    void withStage(Plugins plugins, long seed, int readBytes, ResultOptions output, Consumer<ArrayStage> replay) {
        try (LocalStore store = mayWrite ? openForScratch() : LocalStore.open(directory, Access.READ_ONLY, opening);
                ArrayStage stage = new ArrayStage(store.blocks(), seed, readBytes)) {
            output.check(new ArraySetup(directory).files());
            DriveWarnings.ofUntriedQueues(store.blocks().drives()).ifPresent(opening.warnings());
            if (mayWrite) {
                stage.allowWrites(new Placer(scratchPlacement(plugins, stage), seed));
            }
            try {
                replay.accept(stage);
            } catch (BlockLostException e) {
                throw stage.explain(e);
            }
        }
    }

    private LocalStore openForScratch() {
        try {
            return LocalStore.open(directory, Access.EXCLUSIVE, opening);
        } catch (PlatterException e) {
            // If it cannot be read either, that is the error to show.
            try (LocalStore reader = LocalStore.open(directory, Access.READ_ONLY, opening)) {
                reader.blocks();
            }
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
            opening.warnings()
                    .accept("The placement '" + stage.usualPlacement() + "' is not loaded, so writes are placed by "
                            + Defaults.PLACEMENT + ".");
            return plugins.placement(Defaults.PLACEMENT);
        }
    }
}
