package dev.platter.benchmarks.popularity;

import dev.platter.controller.plugin.Placer;
import dev.platter.controller.plugin.Plugins;
import dev.platter.devices.profile.BuiltInProfile;
import dev.platter.devices.units.Units;
import dev.platter.tools.replay.Attendance;
import dev.platter.tools.replay.SimulatedStage;
import dev.platter.tools.replay.Tally;
import dev.platter.tools.replay.Workload;
import java.util.List;
import java.util.function.LongFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.LongStream;

/** Runs workloads on simulated disks, once for each of some seeds. */
record Simulator(Plugins plugins, int seeds) {
    <T> List<T> forEachSeed(LongFunction<T> trial) {
        return LongStream.rangeClosed(1, seeds).mapToObj(trial).toList();
    }

    Tally run(Workload workload, BuiltInProfile profile, int disks, String placement, String retrieval, long seed) {
        try (SimulatedStage stage = new SimulatedStage(
                profile.profile(), disks, (int) Units.MIB, new Placer(plugins.placement(placement), seed), seed)) {
            return workload.run(stage, List.of(plugins.retrieval(retrieval)), seed, _ -> {})
                    .getFirst();
        }
    }

    static double mean(List<Tally> tallies, ToDoubleFunction<Tally> figure) {
        return tallies.stream().mapToDouble(figure).average().orElseThrow();
    }

    static Attendance viewers(Tally tally) {
        return tally.attendance().orElseThrow();
    }

    static double missedShare(Tally tally) {
        return (double) tally.hiccups() / viewers(tally).blocksDue();
    }
}
