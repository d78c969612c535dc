package dev.platter.tools.cli;

import dev.platter.controller.array.DiskArray;
import dev.platter.controller.catalog.NoSuchTitleException;
import dev.platter.devices.io.Access;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** Removes titles. */
@Command(
        name = "rm",
        description = "Remove titles, and free their slots.",
        footer = {"", "Example:", "  platter rm media film.mp4"})
final class RemoveCommand extends Subcommand {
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
        Optional<DaemonClient> daemon = DaemonClient.of(directory);
        if (daemon.isPresent()) {
            List<String> stored = daemon.get().get("titles").findValuesAsText("name");
            names.stream().filter(name -> !stored.contains(name)).findFirst().ifPresent(name -> {
                throw new NoSuchTitleException(name);
            });
            names.forEach(daemon.get()::remove);
            return;
        }
        try (DiskArray array = openArray(directory, Access.EXCLUSIVE)) {
            names.forEach(array.catalog().titles()::require);
            names.forEach(array::remove);
        }
    }
}
