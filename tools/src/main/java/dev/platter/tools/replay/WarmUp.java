package dev.platter.tools.replay;

import dev.platter.controller.loop.Lane;
import dev.platter.controller.loop.LoopOptions;
import dev.platter.controller.plugin.Planner;
import dev.platter.devices.ClockKind;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Work on real disks that does not count, so that no strategy pays for waking drives or for compiling code. */
final class WarmUp {
    private static final int SIMULATED_PERIODS = 2000;
    private static final long SIMULATION_NANOS = 400_000_000;

    private WarmUp() {}

    /** The batch is about as large as the workload's. At a barrier the disks wait for each plan, so its speed counts. */
    static void run(Stage stage, Supplier<Planner> planners, int usualBatch, boolean barrier) {
        // Times for a drive's mechanics are worked out when a batch of that size is first seen.
        int streams = stage.profiles().stream().anyMatch(profile -> profile.mechanics() != null)
                ? usualBatch
                : 2 * stage.profiles().size();
        if (barrier && stage.clockKind() == ClockKind.MEASURED) {
            try (Run run = new Run(stage, planners, LoopOptions.THESIS, ClockKind.SIMULATED)) {
                long startNanos = System.nanoTime();
                for (int round = 0;
                        round < SIMULATED_PERIODS && System.nanoTime() - startNanos < SIMULATION_NANOS;
                        round++) {
                    runPeriod(run, streams, -2 - round);
                }
            }
        }
        try (Run run = new Run(stage, planners, LoopOptions.THESIS)) {
            runPeriod(run, streams, -1);
        }
    }

    private static void runPeriod(Run run, int streams, long round) {
        List<Lane> lanes = Stream.generate(() -> run.openLane(1)).limit(streams).toList();
        for (int stream = 0; stream < streams; stream++) {
            run.read(lanes.get(stream), run.stage().randomBlock(stream, streams, round), _ -> {});
        }
        run.step();
        lanes.forEach(Lane::close);
    }
}
