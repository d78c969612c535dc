package dev.platter.tools.sizing;

import dev.platter.controller.store.BlockSizes;
import dev.platter.devices.Device;
import dev.platter.devices.profile.Profile;
import dev.platter.tools.simulate.Demand;
import dev.platter.tools.simulate.Mix;
import dev.platter.tools.simulate.Scenario;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/**
 * What a server must do, whatever its strategies, disks and blocks.
 *
 * @param rates the streams' rates, in bytes a second
 * @param responseMillis the longest wait for a stream's first byte; may be infinite
 * @param memoryBytes the most that buffers may take
 * @param failedDisks how many disks may fail without a stream noticing
 * @param titleSeconds how long a title plays, for counting those that fit
 */
public record Requirements(
        Mix<Profile> profiles,
        Mix<Long> rates,
        double writeShare,
        double responseMillis,
        long catalogBytes,
        long memoryBytes,
        int failedDisks,
        double titleSeconds,
        Rules rules) {
    /** A request may just miss a period, and is served by the end of the next (thesis 6.1). */
    static final int PERIODS_TO_RESPOND = 2;

    /**
     * How admission decides, and how hard that is checked.
     *
     * @param barrier whether the thesis's rule applies. Without it, only the shortest period and the seed count
     * @param usableShare of a block's playing time, which the percentile of the periods must stay within
     * @param batches how many to draw for each trial
     */
    public record Rules(
            boolean barrier,
            double percentile,
            double usableShare,
            double shortestPeriodMillis,
            Scenario.DuplicatedShare duplicatedShare,
            int batches,
            long seed) {}

    Demand demand(int streams, int blockBytes) {
        return Demand.ofStreams(streams, rates, writeShare, blockBytes, shortestPeriodMillis(blockBytes));
    }

    /** The rules' own, unless the response time calls for a shorter one. */
    double shortestPeriodMillis(int blockBytes) {
        if (!rules.barrier()) {
            return Math.min(rules.shortestPeriodMillis(), responseMillis);
        }
        double blockMillis = 1e3 * blockBytes / slowestRate();
        double wholeBlocks = Math.floor(responseMillis / PERIODS_TO_RESPOND / blockMillis + 1e-9);
        return Math.min(rules.shortestPeriodMillis(), Math.max(1, wholeBlocks) * blockMillis);
    }

    /** Sizes that fill the longest period with a whole number of blocks, largest first. Fast streams balance better on several. */
    List<Integer> periodFillingBlocks() {
        return IntStream.of(1, 2, 3, 4, 5, 6, 8, 10, 12, 16, 20, 24, 32)
                .mapToObj(parts -> asBlock(slowestRate() * responseMillis / 1e3 / PERIODS_TO_RESPOND / parts))
                .distinct()
                .toList();
    }

    /** From 8 to 16 round sizes at even steps up to the largest, smallest first. */
    List<Integer> roundBlocks() {
        int largest = periodFillingBlocks().getFirst();
        int step = asBlock(Integer.highestOneBit(largest / 8));
        return IntStream.rangeClosed(1, largest / step)
                .mapToObj(steps -> steps * step)
                .toList();
    }

    private long slowestRate() {
        return Collections.min(rates.kinds());
    }

    private static int asBlock(double bytes) {
        long pages = (long) (Math.min(bytes, (double) BlockSizes.MAX_BYTES) / Device.ALIGNMENT_BYTES);
        return (int) Math.max(1, pages) * Device.ALIGNMENT_BYTES;
    }
}
