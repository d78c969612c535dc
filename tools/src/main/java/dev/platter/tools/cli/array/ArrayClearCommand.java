package dev.platter.tools.cli.array;

import dev.platter.controller.store.Store;
import dev.platter.devices.io.Access;
import dev.platter.tools.cli.common.StrategyOptions;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** Forgets what has gone wrong with disks. */
@Command(
        name = "clear",
        description = "Set the disks' error counts to zero, as after replacing a cable.",
        footer = {"", "Example:", "  platter array clear media 2"})
final class ArrayClearCommand extends StatusCommand {
    @Parameters(index = "0", paramLabel = "ARRAY", description = "The array's directory.")
    Path directory;

    @Parameters(
            index = "1",
            arity = "0..1",
            paramLabel = "DEVICE",
            description = "One disk's path, number or id (default: all).")
    @Nullable
    String disk;

    @Override
    public void run() {
        try (Store store = openStore(directory, Access.EXCLUSIVE, new StrategyOptions())) {
            print(store.clearErrors(Optional.ofNullable(disk).map(ArrayCommand::diskForStore)));
        }
    }
}
