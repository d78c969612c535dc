package dev.platter.tools.cli.array;

import picocli.CommandLine.Command;

/** The commands on a whole array. */
@Command(
        name = "array",
        description = "Make, inspect, repair, grow and shrink arrays.",
        footer = {"", "Example:", "  platter array status media"},
        subcommands = {
            ArrayCreateCommand.class,
            ArrayStatusCommand.class,
            ArrayTaskCommand.ScrubAll.class,
            ArrayTaskCommand.RebuildLost.class,
            ArrayAddCommand.class,
            ArrayTaskCommand.RebalanceDisks.class,
            ArrayTaskCommand.RemoveDisk.class,
            ArrayImportCommand.class,
            ArrayRecalibrateCommand.class,
            ArrayTaskCommand.UpgradeFormat.class
        })
public final class ArrayCommand {}
