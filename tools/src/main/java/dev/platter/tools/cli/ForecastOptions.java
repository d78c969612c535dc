package dev.platter.tools.cli;

import dev.platter.controller.repair.Reapportion;
import dev.platter.devices.WrongCallException;
import java.nio.file.Path;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options with which a rebalance follows demand. */
final class ForecastOptions {
    @Option(
            names = "--forecast",
            paramLabel = "FILE.csv",
            description =
                    "Instead, give titles the copies that this demand earns them, under placements that follow demand.")
    @Nullable
    Path file;

    @Option(names = "--observed", description = "The same, for the demand that the daemon has observed.")
    boolean observed;

    @Option(
            names = "--new-copies",
            paramLabel = "N",
            description = "The most copies of titles to add or move (default: no limit).")
    @Nullable
    Integer newCopies;

    @Option(names = "--dry-run", description = "Show what following the demand would change, and change nothing.")
    boolean dryRun;

    /** Whether the rebalance follows demand. */
    boolean areUsed() {
        if (file != null && observed) {
            throw new WrongCallException("--forecast and --observed both give the demand; choose one.");
        }
        if (file == null && !observed && (dryRun || newCopies != null)) {
            throw new WrongCallException(
                    "--dry-run and --new-copies need a demand to follow; add --forecast or --observed.");
        }
        return file != null || observed;
    }

    int maxNewCopies() {
        return Subcommand.inRange(
                "--new-copies", Objects.requireNonNullElse(newCopies, Reapportion.NO_LIMIT), 0, Reapportion.NO_LIMIT);
    }
}
