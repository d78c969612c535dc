package dev.platter.tools.cli.replay;

import picocli.CommandLine.Command;

/** The commands on traces. */
@Command(
        name = "trace",
        description = "Sum up a trace, or convert it for fio.",
        footer = {"", "Example:", "  platter trace stats access.log.gz"},
        subcommands = {TraceStatsCommand.class, TraceConvertCommand.class})
public final class TraceCommand {}
