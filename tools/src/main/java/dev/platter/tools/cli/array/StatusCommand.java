package dev.platter.tools.cli.array;

import dev.platter.controller.store.ArrayStatus;
import dev.platter.controller.store.Store;
import dev.platter.devices.io.Access;
import dev.platter.tools.cli.common.JsonOption;
import dev.platter.tools.cli.common.StrategyOptions;
import dev.platter.tools.cli.common.Subcommand;
import dev.platter.tools.report.StatusText;
import java.nio.file.Path;
import picocli.CommandLine.Mixin;

/** A command that ends by showing the array. */
abstract class StatusCommand extends Subcommand {
    @Mixin
    JsonOption json;

    final void printStatusOf(Path directory) {
        try (Store store = openStore(directory, Access.READ_ONLY, new StrategyOptions())) {
            print(store.status(false));
        }
    }

    final void print(ArrayStatus status) {
        if (json.wanted) {
            terminal().printJson(status);
        } else {
            terminal().print(StatusText.of(status));
            status.serving().ifPresent(serving -> serving.refusedPlugins().forEach(terminal()::warn));
        }
    }
}
