package dev.platter.controller.store;

import java.util.Optional;

/** A task, with what it needs to know. */
public sealed interface TaskRequest {
    Task task();

    /** A scrub, a rebuild, a rebalance that evens out the disks, or the rest of an upgrade. */
    record Plain(Task task) implements TaskRequest {}

    /** Empties the disk that has this number, id or path, and lets go of it. */
    record RemoveDisk(String disk) implements TaskRequest {
        @Override
        public Task task() {
            return Task.REMOVE;
        }
    }

    /**
     * Gives titles the copies that their demand earns them.
     *
     * @param forecast nothing for the demand that the daemon has observed
     * @param maxNewCopies the most whole copies that are added or moved, by all placements together
     * @param dryRun whether it only reports what it would do
     */
    record FollowDemand(Optional<Forecast> forecast, int maxNewCopies, boolean dryRun) implements TaskRequest {
        public static final int NO_LIMIT = Integer.MAX_VALUE;

        @Override
        public Task task() {
            return Task.REBALANCE;
        }
    }

    /**
     * Writes titles again under another placement.
     *
     * @param blockBytes 0 for what a put would choose
     */
    record Convert(TitleSelection titles, String placement, int blockBytes) implements TaskRequest {
        public Convert {
            blockBytes = blockBytes == 0 ? 0 : BlockSizes.check(blockBytes);
        }

        @Override
        public Task task() {
            return Task.CONVERT;
        }
    }
}
