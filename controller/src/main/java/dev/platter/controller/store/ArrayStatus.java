package dev.platter.controller.store;

import dev.platter.devices.ClockKind;
import dev.platter.devices.json.RecordJson;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/**
 * An array's disks, its room, and the titles that suffer.
 * @param allWell whether it is healthy, and nothing else needs an operator either
 * @param blocksAtRisk an upper bound, if there are more casualties and several disks are away
 * @param scrubbedAt when a scrub last checked everything
 * @param moreCasualties whether further titles may be at risk; none of those has lost a block
 */
public record ArrayStatus(
        State state,
        String directory,
        String id,
        int formatVersion,
        long generation,
        ClockKind clock,
        int blockBytes,
        long titles,
        long capacityBytes,
        long freeBytes,
        List<DiskStatus> disks,
        List<String> advice,
        List<Casualty> casualties,
        boolean moreCasualties,
        boolean allWell,
        long blocksAtRisk,
        long blocksLost,
        Optional<Instant> scrubbedAt,
        @RecordJson.Inline Optional<ServingStatus> serving) {
    /** From best to worst. */
    public enum State {
        /** Every fragment is there, on a working disk. */
        HEALTHY,
        /** Some redundancy is gone or in doubt, but every title can be read. */
        DEGRADED,
        /** Some blocks cannot be read. */
        DAMAGED;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /**
     * One disk.
     *
     * @param unread there if it was away at an import, so that its sizes and its profile are only stand-ins
     * @param problem why it is missing
     * @param writeProblem why it is not written to
     * @param slowness how many times as long as its profile says it takes now
     * @param busySeconds how long it has worked for the daemon
     */
    public record DiskStatus(
            int number,
            String id,
            String path,
            String state,
            long capacityBytes,
            long usedBytes,
            long fragments,
            String profile,
            int zones,
            boolean directIo,
            Optional<Boolean> unread,
            Optional<String> problem,
            Optional<Double> busySeconds,
            Optional<String> model,
            Optional<String> serial,
            Optional<String> writeProblem,
            double slowness,
            DiskErrors errors) {
        /** The state of one that may only be spinning up. */
        public static final String WAKING = "waking";
    }

    /**
     * A title that lacks fragments.
     *
     * @param degradedBlocks blocks that can be read, but lack a fragment
     * @param lostBlocks blocks with too few fragments to be read
     */
    public record Casualty(String name, long degradedBlocks, long lostBlocks) {}
}
