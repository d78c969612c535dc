package dev.platter.tools.sizing;

import dev.platter.api.Layout;

/** Whether one server meets the requirements. */
sealed interface Trial {
    /**
     * It does.
     *
     * @param percentileMillis the period at the rules' percentile; without a barrier, the time for one read of every stream
     * @param playingMillis how long a period may last; without a barrier, how long a read plays
     * @param roomBytes the titles that the disks hold
     * @param batches how many were planned to find that out
     */
    record Fit(
            int disks,
            int blockBytes,
            int streams,
            double percentileMillis,
            double playingMillis,
            double responseMillis,
            long bufferBytes,
            long roomBytes,
            Layout layout,
            int batches)
            implements Trial {}

    /** It does not, for this reason: a clause, without a full stop. */
    record Misfit(String reason) implements Trial {}

    /** Nobody knows, since a strategy failed or the batches are too large to simulate. */
    record Undecided(String reason) implements Trial {}
}
