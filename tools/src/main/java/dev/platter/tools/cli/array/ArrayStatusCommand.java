package dev.platter.tools.cli.array;

import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Shows an array. */
@Command(
        name = "status",
        description = "Show an array's disks, its room, and any titles at risk.",
        footer = {"", "Example:", "  platter array status media --json"})
final class ArrayStatusCommand extends StatusCommand {
    @Parameters(paramLabel = "ARRAY", description = "The array's directory.")
    Path directory;

    @Option(
            names = "--all",
            description =
                    "List every title at risk, not only the first hundred. Titles with lost blocks are always listed.")
    boolean all;

    @Override
    public void run() {
        printStatusOf(directory, all);
    }
}
