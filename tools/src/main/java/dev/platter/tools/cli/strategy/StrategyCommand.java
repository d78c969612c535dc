package dev.platter.tools.cli.strategy;

import picocli.CommandLine.Command;

/** The commands on strategies. */
@Command(
        name = "strategy",
        description = "Work with placement and retrieval strategies.",
        footer = {"", "Example:", "  platter strategy list"},
        subcommands = {StrategyListCommand.class, StrategyUseCommand.class, StrategyNewCommand.class})
public final class StrategyCommand {}
