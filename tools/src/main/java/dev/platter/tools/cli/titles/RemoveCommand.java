package dev.platter.tools.cli.titles;

import dev.platter.controller.store.Store;
import dev.platter.devices.io.Access;
import dev.platter.tools.cli.common.StrategyOptions;
import dev.platter.tools.cli.common.Subcommand;
import java.nio.file.Path;
import java.util.Set;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** Removes titles. */
@Command(
        name = "rm",
        description = "Remove titles, and free their slots.",
        footer = {"", "Example:", "  platter rm media film.mp4"})
public final class RemoveCommand extends Subcommand {
    @Parameters(index = "0", paramLabel = "ARRAY", description = "The array's directory.")
    Path directory;

    @Parameters(
            index = "1..*",
            arity = "1..*",
            paramLabel = "TITLE",
            description = "If one is not there, none is removed.")
    Set<String> names;

    @Override
    public void run() {
        try (Store store = openStore(directory, Access.EXCLUSIVE, new StrategyOptions())) {
            names.forEach(store::require);
            names.forEach(store::remove);
        }
    }
}
