package dev.platter.tools.cli;

import dev.platter.controller.plugin.Defaults;
import dev.platter.controller.plugin.Placer;
import dev.platter.controller.plugin.Plugins;
import dev.platter.devices.label.Superblock;
import dev.platter.devices.profile.Profile;
import dev.platter.devices.profile.ProfileJson;
import dev.platter.devices.text.Units;
import dev.platter.tools.replay.SimulatedStage;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The disks of a replay that has no array. */
final class SimulatedDiskOptions {
    @Option(
            names = "--profile",
            paramLabel = "NAME|FILE",
            description = "The simulated disks' profile (default: thesis).")
    @Nullable
    String profile;

    @Option(names = "--disks", paramLabel = "M", description = "The number of simulated disks (default: 10).")
    @Nullable
    Integer count;

    @Option(
            names = "--block-size",
            paramLabel = "SIZE",
            converter = Quantities.BlockSize.class,
            description = "The simulated block size (default: 1MiB).")
    @Nullable
    Integer blockBytes;

    @Option(
            names = "--placement",
            paramLabel = "S",
            split = ",",
            description = "The simulated placements (default: " + Defaults.PLACEMENT + ").")
    List<String> placements = new ArrayList<>();

    boolean areUsed() {
        return profile != null || count != null || blockBytes != null || !placements.isEmpty();
    }

    List<String> placements() {
        return placements.isEmpty() ? List.of(Defaults.PLACEMENT) : placements;
    }

    /** What no output may replace. */
    @Nullable
    Path profileFile() {
        return profile == null ? null : Path.of(profile);
    }

    /** Gives the replay one stage for each placement, and closes them afterwards. */
    void withStages(Plugins plugins, long seed, Consumer<List<SimulatedStage>> replay) {
        Profile disk = ProfileJson.resolve(Objects.requireNonNullElse(profile, "thesis"));
        int diskCount = Subcommand.inRange("--disks", Objects.requireNonNullElse(count, 10), 1, Superblock.MAX_DISKS);
        List<SimulatedStage> stages = new ArrayList<>();
        try {
            for (String placement : placements()) {
                stages.add(new SimulatedStage(
                        disk,
                        diskCount,
                        Objects.requireNonNullElse(blockBytes, (int) Units.MIB),
                        new Placer(plugins.placement(placement), seed),
                        seed));
            }
            replay.accept(stages);
        } finally {
            stages.forEach(SimulatedStage::close);
        }
    }
}
