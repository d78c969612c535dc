package dev.platter.tools.cli;

import picocli.CommandLine.Command;

/** The commands on strategies. */
@Command(
        name = "strategy",
        description = "Work with placement and retrieval strategies.",
        footer = {"", "Example:", "  platter strategy list"},
        subcommands = {StrategyListCommand.class, StrategyUseCommand.class, StrategyNewCommand.class})
final class StrategyCommand {}
