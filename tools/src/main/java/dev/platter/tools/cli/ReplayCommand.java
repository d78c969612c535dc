package dev.platter.tools.cli;

import dev.platter.api.Retrieval;
import dev.platter.controller.array.DiskArray;
import dev.platter.controller.loop.BlockLostException;
import dev.platter.controller.plugin.Choice;
import dev.platter.controller.plugin.Placer;
import dev.platter.controller.plugin.Plugins;
import dev.platter.devices.WrongCallException;
import dev.platter.devices.io.Access;
import dev.platter.devices.label.Superblock;
import dev.platter.devices.profile.ProfileJson;
import dev.platter.devices.text.Json;
import dev.platter.devices.text.Units;
import dev.platter.tools.replay.ArrayStage;
import dev.platter.tools.replay.ReplayResult;
import dev.platter.tools.replay.SaturatedWorkload;
import dev.platter.tools.replay.SimulatedStage;
import dev.platter.tools.replay.Stage;
import dev.platter.tools.replay.Tally;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Compares strategies on a workload. */
@Command(
        name = "replay",
        description =
                "Run one workload under several retrievals, on an array or on simulated disks. It changes no title.",
        footer = {
            "",
            "Examples:",
            "  platter replay --workload saturated --profile nearline --disks 8 --block-size 4MiB",
            "  platter replay --workload saturated --array media --retrieval primary,list"
        })
final class ReplayCommand extends Subcommand {
    enum Workload {
        SATURATED
    }

    private static final int STREAMS_PER_DISK = 10;

    @Option(
            names = "--workload",
            required = true,
            paramLabel = "NAME",
            description = "saturated: every stream wants a random block in every period.")
    Workload workload;

    @Option(
            names = "--array",
            paramLabel = "ARRAY",
            description = "Read this array's titles. Without it, the disks are simulated.")
    @Nullable
    Path directory;

    @Option(
            names = "--profile",
            paramLabel = "NAME|FILE",
            description = "The simulated disks' profile (default: thesis).")
    @Nullable
    String profile;

    @Option(names = "--disks", paramLabel = "M", description = "The number of simulated disks (default: 10).")
    @Nullable
    Integer disks;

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
            description = "The simulated placement (default: " + StrategyOptions.DEFAULT_PLACEMENT + ").")
    @Nullable
    String placement;

    @Option(
            names = "--retrieval",
            paramLabel = "S",
            split = ",",
            defaultValue = StrategyOptions.DEFAULT_COMPARISON,
            description = "The retrievals; gain is over the first (default: ${DEFAULT-VALUE}).")
    List<String> retrievals;

    @Option(
            names = "--streams",
            paramLabel = "N",
            description = "The number of streams (default: " + STREAMS_PER_DISK + " a disk).")
    @Nullable
    Integer streams;

    @Option(
            names = "--periods",
            paramLabel = "N",
            description = "Periods for each retrieval (default: 30 on an array, 1000 simulated).")
    @Nullable
    Integer periods;

    @Mixin
    StrategyOptions strategies;

    @Mixin
    JsonOption json;

    @Override
    public void run() {
        try (Plugins plugins = strategies.load(terminal(), directory)) {
            List<Choice<Retrieval>> choices =
                    retrievals.stream().map(plugins::retrieval).toList();
            if (directory != null) {
                onArray(directory, choices);
                return;
            }
            Placer placer = new Placer(
                    plugins.placement(Objects.requireNonNullElse(placement, StrategyOptions.DEFAULT_PLACEMENT)),
                    strategies.seed);
            try (SimulatedStage stage = new SimulatedStage(
                    ProfileJson.resolve(Objects.requireNonNullElse(profile, "thesis")),
                    inRange("--disks", Objects.requireNonNullElse(disks, 10), 1, Superblock.MAX_DISKS),
                    Objects.requireNonNullElse(blockBytes, (int) Units.MIB),
                    placer,
                    strategies.seed)) {
                replay(stage, workloadFor(stage, 1000), choices);
            }
        }
    }

    private void onArray(Path array, List<Choice<Retrieval>> choices) {
        if (profile != null || disks != null || blockBytes != null || placement != null) {
            throw new WrongCallException(
                    "An array has its own disks, blocks and placements; leave out --profile, --disks, --block-size and --placement, or --array.");
        }
        try (DiskArray open = openArray(array, Access.READ_ONLY)) {
            ArrayStage stage = new ArrayStage(open, strategies.seed);
            SaturatedWorkload saturated = workloadFor(stage, 30);
            if (stage.blockCount() < 2L * saturated.streams()) {
                terminal()
                        .warn("The array has only " + stage.blockCount() + " blocks for " + saturated.streams()
                                + " streams, so the periods will hardly differ; store more titles.");
            }
            try {
                replay(stage, saturated, choices);
            } catch (BlockLostException e) {
                throw stage.explain(e);
            }
            warnOfLag(open);
        }
    }

    private SaturatedWorkload workloadFor(Stage stage, int defaultPeriods) {
        return new SaturatedWorkload(
                inRange(
                        "--streams",
                        Objects.requireNonNullElse(
                                streams, STREAMS_PER_DISK * stage.arms().size()),
                        1,
                        200_000),
                inRange("--periods", Objects.requireNonNullElse(periods, defaultPeriods), 1, 1_000_000_000));
    }

    private void replay(Stage stage, SaturatedWorkload saturated, List<Choice<Retrieval>> choices) {
        List<Tally> tallies;
        try (Terminal.Progress progress =
                terminal().progress("replay", (long) saturated.periods() * choices.size(), "", 1)) {
            tallies = saturated.run(stage, choices, strategies.seed, progress);
        }
        ReplayResult result = new ReplayResult(stage, saturated, tallies);
        terminal().print(json.wanted ? Json.pretty(result.toJson()) : result.toText());
    }
}
