package dev.platter.tools.cli;

import dev.platter.controller.array.DiskArray;
import dev.platter.devices.io.Access;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** Shows an array. */
@Command(
        name = "status",
        description = "Show an array's disks, its room, and any titles at risk.",
        footer = {"", "Example:", "  platter array status media --json"})
final class ArrayStatusCommand extends Subcommand {
    @Parameters(paramLabel = "ARRAY", description = "The array's directory.")
    Path directory;

    @Mixin
    JsonOption json;

    @Override
    public void run() {
        try (DiskArray array = openArray(directory, Access.READ_ONLY)) {
            new ArrayStatus(array).print(terminal(), json.wanted);
        }
    }
}
