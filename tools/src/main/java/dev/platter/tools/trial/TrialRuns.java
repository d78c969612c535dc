package dev.platter.tools.trial;

import dev.platter.api.Placement;
import dev.platter.api.Retrieval;
import dev.platter.controller.plugin.Choice;
import dev.platter.controller.plugin.Placer;
import dev.platter.devices.Device;
import dev.platter.devices.calibration.Measurements;
import dev.platter.tools.replay.OverlappingWorkload;
import dev.platter.tools.replay.ReplayResult;
import dev.platter.tools.replay.Workload;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * Runs every retrieval at each read size and queue depth, in the time that there is. The settings that tell most come
 * first, and those that no longer fit are left out.
 *
 * @param blockBytes the read sizes, the one that matters most first
 * @param queueDepths likewise; {@link Device#PROFILE_DEPTH} stands for each disk's best
 */
public record TrialRuns(
        ReadOnlyDisks disks,
        Choice<Placement> placement,
        List<Choice<Retrieval>> retrievals,
        List<Integer> blockBytes,
        List<Integer> queueDepths,
        int streams,
        double fill,
        long seed) {
    /** A shorter run is mostly its start and its end. */
    private static final long SHORTEST_RUN_NANOS = 1_500_000_000;

    /** Flash needs no longer than this, and simulating it for longer would take more time than reading it. */
    private static final int MOST_BLOCKS_A_RUN = 20_000;

    /** The simulation that gives a run's prediction, and other bookkeeping. */
    private static final double OVERHEAD_SHARE = 0.05;

    /** Ends by the deadline, which is on the machine's clock. */
    public TrialResult run(List<Measurements> calibrations, long deadlineNanos) {
        List<ImaginaryArray.Shape> wanted = Stream.concat(
                        queueDepths.stream().map(depth -> shape(blockBytes.getFirst(), depth)),
                        queueDepths.stream()
                                .flatMap(depth -> blockBytes.stream().skip(1).map(size -> shape(size, depth))))
                .toList();
        List<ImaginaryArray.Shape> shapes = new ArrayList<>(wanted);
        List<TrialResult.Setting> settings = new ArrayList<>();
        for (int done = 0; done < shapes.size(); done++) {
            while (shapes.size() > Math.max(1, done) && runNanos(shapes, done, deadlineNanos) < SHORTEST_RUN_NANOS) {
                shapes.removeLast();
            }
            if (done < shapes.size()) {
                settings.add(run(shapes.get(done), runNanos(shapes, done, deadlineNanos), done));
            }
        }
        return new TrialResult(settings, calibrations, fill, wanted.size() - shapes.size());
    }

    private ImaginaryArray.Shape shape(int size, int depth) {
        return new ImaginaryArray.Shape(placement, size, depth, fill);
    }

    /** How long each run of the settings that are left may go on asking. */
    private long runNanos(List<ImaginaryArray.Shape> shapes, int done, long deadlineNanos) {
        List<ImaginaryArray.Shape> left = shapes.subList(done, shapes.size());
        double nanos = (1 - OVERHEAD_SHARE) * (deadlineNanos - System.nanoTime()) / retrievals.size()
                - left.stream().mapToDouble(this::startAndEndNanos).sum();
        return left.isEmpty() ? Long.MAX_VALUE : (long) (nanos / left.size());
    }

    /** The warm-up and the last reads: each takes as long as the outstanding reads do on the slowest disk. */
    private double startAndEndNanos(ImaginaryArray.Shape shape) {
        double readsPerDisk = (double) OverlappingWorkload.READS_PER_STREAM * streams / disks.count();
        return 3e6
                * disks.profiles().stream()
                        .mapToDouble(profile -> profile.switchOffsetMillis()
                                + 1e3 * readsPerDisk / profile.blocksPerSecond(shape.blockBytes()))
                        .max()
                        .orElse(0);
    }

    private TrialResult.Setting run(ImaginaryArray.Shape shape, long runNanos, int number) {
        long ownSeed = Placer.randomFor(seed, number, 1).nextLong();
        ImaginaryArray array = new ImaginaryArray(disks, shape, ownSeed);
        Workload workload = new OverlappingWorkload(
                streams, Math.max(8, MOST_BLOCKS_A_RUN / streams), Duration.ofNanos(Math.max(0, runNanos)));
        int depth = disks.drives(shape.queueDepth()).stream()
                .mapToInt(drive -> drive.limit().depth())
                .max()
                .orElseThrow();
        return new TrialResult.Setting(
                depth, new ReplayResult(array, workload, workload.run(array, retrievals, ownSeed, _ -> {})));
    }
}
