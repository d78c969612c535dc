package dev.platter.tools.cli;

import dev.platter.controller.array.ArrayImport;
import dev.platter.controller.array.DiskArray;
import dev.platter.controller.array.OpenDisk;
import dev.platter.devices.io.Access;
import dev.platter.devices.io.DeviceNode;
import java.nio.file.Path;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** Makes an array's directory from its disks. */
@Command(
        name = "import",
        description =
                "Make an array's catalog from its disks alone: in any order, under any paths, even with some missing.",
        footer = {"", "Example:", "  platter array import media /dev/sdc /dev/sdb /dev/sdd"})
final class ArrayImportCommand extends Subcommand {
    @Parameters(index = "0", paramLabel = "ARRAY", description = "The directory for the catalog.")
    Path directory;

    @Parameters(index = "1..*", arity = "1..*", paramLabel = "DEVICE", description = "The array's disks.")
    List<Path> devices;

    @Mixin
    JsonOption json;

    @Override
    public void run() {
        DeviceNode.requireDistinct(devices);
        ArrayImport.run(directory, devices, OpenDisk::open).forEach(terminal()::tell);
        try (DiskArray array = openArray(directory, Access.READ_ONLY)) {
            new ArrayStatus(array).print(terminal(), json.wanted);
        }
    }
}
