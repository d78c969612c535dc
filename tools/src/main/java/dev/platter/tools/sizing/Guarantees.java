package dev.platter.tools.sizing;

import dev.platter.devices.profile.Profile;
import java.util.DoubleSummaryStatistics;

/** The papers' promises that hold for every batch, however unlucky. */
public final class Guarantees {
    private Guarantees() {}

    /**
     * Alemany and Thathachar's equation 1: all but O(1/F) of the random layouts of F blocks serve any set of this many
     * different blocks with no more than {@code cap} reads on a disk.
     */
    public static int hiccupFreeRequests(int disks, int cap, int copies, long catalogBlocks) {
        double bandwidth = (double) disks * cap;
        double perCap = 1.0 / cap;
        return Threshold.last(
                1,
                (int) Math.min(bandwidth, (double) catalogBlocks),
                1,
                requests -> Math.pow(requests / bandwidth, copies - perCap)
                                * Math.exp(perCap + 1)
                                * catalogBlocks
                                / requests
                        < 0.25);
    }

    /** Thesis Theorem 4.6: the most that LP rounding's period can be, in multiples of the optimum. */
    public static double roundingRatio(Profile profile, int blockBytes, int disks, int requests) {
        return 1 + disks * profile.perReadMillis() / idealMillis(profile, blockBytes, disks, requests);
    }

    /** Thesis Theorem 4.7: the same for LP matching. */
    public static double matchingRatio(Profile profile, int blockBytes, int disks, int requests) {
        return 1 + readMillis(profile, blockBytes).getMax() / idealMillis(profile, blockBytes, disks, requests);
    }

    /** An even spread of reads from the fastest zone. */
    private static double idealMillis(Profile profile, int blockBytes, int disks, int requests) {
        return (double) requests / disks * readMillis(profile, blockBytes).getMin() + profile.switchOffsetMillis();
    }

    private static DoubleSummaryStatistics readMillis(Profile profile, int blockBytes) {
        return profile.zones().stream()
                .mapToDouble(zone -> profile.perReadMillis() + 1e3 * blockBytes / zone.bytesPerSecond())
                .summaryStatistics();
    }
}
