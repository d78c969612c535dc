package dev.platter.tools.cli.array;

import dev.platter.controller.store.local.ArraySetup;
import dev.platter.devices.WrongCallException;
import dev.platter.tools.cli.profile.ProfileOptions;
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
final class ArrayRecalibrateCommand extends StatusCommand {
    @Parameters(paramLabel = "ARRAY", description = "The array's directory.")
    Path directory;

    @Mixin
    ProfileOptions profiles;

    @Override
    public void run() {
        ArraySetup setup = new ArraySetup(directory);
        ArraySetup.Shape shape = setup.shape();
        setup.reprofile(profiles.named(shape.disks()).orElseGet(() -> {
            if (shape.paced()) {
                throw new WrongCallException(
                        "A paced array's pace is its profile, so there is nothing to measure; give it another with --profile.");
            }
            return profiles.measured(terminal(), shape.readBytes(), null);
        }));
        printStatusOf(directory);
    }
}
