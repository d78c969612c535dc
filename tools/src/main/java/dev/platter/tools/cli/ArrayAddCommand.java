package dev.platter.tools.cli;

import dev.platter.controller.array.DiskArray;
import dev.platter.controller.array.NewArray;
import dev.platter.controller.array.NewDisk;
import dev.platter.controller.catalog.Catalog;
import dev.platter.devices.io.Access;
import dev.platter.devices.profile.Profile;
import dev.platter.devices.json.Json;
import java.nio.file.Path;
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Grows an array. */
@Command(
        name = "add",
        description = "Add a disk, with the checks of 'array create', or bring a missing one back under a new path.",
        footer = {"", "Example:", "  platter array add media /dev/disk/by-id/ata-C && platter array rebalance media"})
final class ArrayAddCommand extends Subcommand {
    @Parameters(index = "0", paramLabel = "ARRAY", description = "The array's directory.")
    Path directory;

    @Parameters(index = "1", paramLabel = "DEVICE", description = "A block device, or an image file that exists.")
    Path device;

    @Option(names = "--force", description = "Destroy whatever the device holds. A device in use is still refused.")
    boolean force;

    @Mixin
    ProfileOptions profiles;

    @Mixin
    JsonOption json;

    @Override
    public void run() {
        Optional<DaemonClient> daemon = DaemonClient.of(directory);
        if (daemon.isPresent()) {
            try (Catalog catalog = Catalog.open(directory)) {
                prepare(catalog);
            }
            new ArrayStatus(daemon.get()
                            .post(
                                    "disks",
                                    Json.object()
                                            .put("path", device.toAbsolutePath().toString())))
                    .print(terminal(), json.wanted);
        } else {
            try (DiskArray array = openArray(directory, Access.EXCLUSIVE)) {
                prepare(array.catalog());
                array.adopt(device, _ -> {});
                new ArrayStatus(array).print(terminal(), json.wanted);
            }
        }
        terminal().tell("New titles will use the disk; 'platter array rebalance' spreads the old ones over it too.");
    }

    /** A disk that cannot be measured, or is to be paced, is taken to be like the first. */
    private void prepare(Catalog catalog) {
        Profile likeFirst = catalog.disks().all().getFirst().profile();
        NewDisk.prepare(
                catalog,
                device,
                force,
                profiles.named(1)
                        .orElseGet(() -> catalog.isPaced()
                                ? NewArray.Profiler.uniform(likeFirst)
                                : profiles.measured(terminal(), catalog.blockBytes(), likeFirst)));
    }
}
