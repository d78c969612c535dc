package dev.platter.tools.cli.array;

import java.nio.file.Path;
import picocli.CommandLine.Command;

/** The commands on a whole array. */
@Command(
        name = "array",
        description = "Make, inspect, repair, grow and shrink arrays.",
        footer = {"", "Example:", "  platter array status media"},
        subcommands = {
            ArrayCreateCommand.class,
            ArrayStatusCommand.class,
            ArrayClearCommand.class,
            ArrayTaskCommand.ScrubAll.class,
            ArrayTaskCommand.RebuildLost.class,
            ArrayAddCommand.class,
            ArrayTaskCommand.RebalanceDisks.class,
            ArrayConvertCommand.class,
            ArrayTaskCommand.RemoveDisk.class,
            ArrayImportCommand.class,
            ArrayRecalibrateCommand.class,
            ArrayTaskCommand.UpgradeFormat.class
        })
public final class ArrayCommand {
    /** A daemon has another working directory, so a path is made absolute. */
    static String diskForStore(String text) {
        return text.matches("\\d+|\\p{XDigit}{8}(-\\p{XDigit}+){4}")
                ? text
                : Path.of(text).toAbsolutePath().toString();
    }
}
