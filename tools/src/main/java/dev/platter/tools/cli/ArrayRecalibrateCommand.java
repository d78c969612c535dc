package dev.platter.tools.cli;

import dev.platter.controller.array.DiskArray;
import dev.platter.controller.array.NewArray;
import dev.platter.controller.array.Reprofiling;
import dev.platter.controller.catalog.Catalog;
import dev.platter.controller.catalog.DiskState;
import dev.platter.devices.WrongCallException;
import dev.platter.devices.io.Access;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** Renews an array's profiles. */
@Command(
        name = "recalibrate",
        aliases = "calibrate",
        description = "Measure an array's disks again, or give them other profiles. No data moves.",
        footer = {"", "Example:", "  platter array recalibrate media --budget 2min --report media.html"})
final class ArrayRecalibrateCommand extends Subcommand {
    @Parameters(paramLabel = "ARRAY", description = "The array's directory.")
    Path directory;

    @Mixin
    ProfileOptions profiles;

    @Mixin
    JsonOption json;

    @Override
    public void run() {
        NewArray.Profiler profiler;
        try (Catalog catalog = Catalog.open(directory)) {
            profiler = profiles.named((int) catalog.disks().states().stream()
                            .filter(state -> state != DiskState.RETIRED)
                            .count())
                    .orElseGet(() -> {
                        if (catalog.isPaced()) {
                            throw new WrongCallException(
                                    "A paced array's pace is its profile, so there is nothing to measure; give it another with --profile.");
                        }
                        return profiles.measured(terminal(), catalog.blockBytes(), null);
                    });
        }
        Reprofiling.apply(directory, profiler);
        try (DiskArray array = openArray(directory, Access.READ_ONLY)) {
            new ArrayStatus(array).print(terminal(), json.wanted);
        }
    }
}
