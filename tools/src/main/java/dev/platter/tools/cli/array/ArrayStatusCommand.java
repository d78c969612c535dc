package dev.platter.tools.cli.array;

import dev.platter.controller.store.ArrayStatus;
import dev.platter.controller.store.Store;
import dev.platter.devices.PlatterException;
import dev.platter.devices.io.Access;
import dev.platter.tools.cli.common.StrategyOptions;
import java.nio.file.Path;
import java.util.concurrent.locks.LockSupport;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Shows an array. */
@Command(
        name = "status",
        description = "Show an array's disks, its room, and any titles at risk.",
        footer = {"", "Example:", "  platter array status media --json"})
final class ArrayStatusCommand extends StatusCommand {
    private static final long POLL_NANOS = 250_000_000;
    private static final int MOST_POLLS = 140;

    @Parameters(paramLabel = "ARRAY", description = "The array's directory.")
    Path directory;

    @Option(
            names = "--all",
            description =
                    "List every title at risk, not only the first hundred. Titles with lost blocks are always listed.")
    boolean all;

    @Option(
            names = "--check",
            description =
                    "Exit with status 1 unless all is well. It waits up to 30 s for disks that may be spinning up.")
    boolean check;

    @Override
    public void run() {
        try (Store store = openStore(directory, Access.READ_ONLY, new StrategyOptions())) {
            ArrayStatus status = store.status(all);
            for (int poll = 0;
                    check
                            && poll < MOST_POLLS
                            && status.disks().stream()
                                    .anyMatch(disk -> disk.state().equals(ArrayStatus.DiskStatus.WAKING));
                    poll++) {
                LockSupport.parkNanos(POLL_NANOS);
                status = store.status(all);
            }
            print(status);
            if (check && !status.allWell()) {
                throw new PlatterException(directory + " needs attention; follow the advice in its status.");
            }
        }
    }
}
