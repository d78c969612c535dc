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
        DaemonClient.of(directory)
                .map(daemon -> new ArrayStatus(daemon.get("status")))
                .orElseGet(this::inspect)
                .print(terminal(), json.wanted);
    }

    private ArrayStatus inspect() {
        try (DiskArray array = openArray(directory, Access.READ_ONLY)) {
            return new ArrayStatus(array);
        }
    }
}
