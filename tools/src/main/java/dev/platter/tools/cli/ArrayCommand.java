package dev.platter.tools.cli;

import picocli.CommandLine.Command;

/** The commands on a whole array. */
@Command(
        name = "array",
        description = "Make and inspect arrays.",
        footer = {"", "Example:", "  platter array status media"},
        subcommands = {ArrayCreateCommand.class, ArrayStatusCommand.class, ArrayRecalibrateCommand.class})
final class ArrayCommand {}
