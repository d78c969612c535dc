package dev.platter.tools.simulate;

import dev.platter.api.Placement;
import dev.platter.controller.plugin.Choice;
import dev.platter.controller.plugin.Placer;
import dev.platter.devices.WrongCallException;
import dev.platter.devices.profile.Profile;
import dev.platter.tools.replay.SimulatedPlacement;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * All that decides which batches are drawn. Batch number k depends on the scenario and on k alone.
 *
 * @param failed the disks that failed after the blocks were placed
 */
public record Scenario(
        List<Profile> disks,
        Set<Integer> failed,
        int blockBytes,
        Choice<Placement> placement,
        Demand demand,
        DuplicatedShare duplicatedShare,
        long seed) {
    /** Keeps one batch within some hundred MiB of memory. */
    public static final int MAX_FRAGMENTS = 1_000_000;

    /** How many of a batch's blocks have the extra copy, under a placement that gives it to some only. */
    public enum DuplicatedShare {
        /** Each block is drawn on its own. */
        RANDOM,
        /** The batch is a run of successive blocks, which holds the placement's share to within one block. */
        FIXED
    }

    /** Disks 0 to count − 1. */
    public static Set<Integer> firstDisks(int count) {
        return IntStream.range(0, count).boxed().collect(Collectors.toUnmodifiableSet());
    }

    public int liveDisks() {
        return disks.size() - failed.size();
    }

    /** A fresh instance of the placement, for one thread. */
    public SimulatedPlacement newPlacement() {
        return new SimulatedPlacement(disks, blockBytes, new Placer(placement, seed));
    }

    /** The most fragments that a batch can have. Refuses a batch that is too large to draw. */
    public int fragmentsPerBatch() {
        long fragments = demand.blocks() * newPlacement().layout().maxFragments();
        if (fragments > MAX_FRAGMENTS) {
            throw new WrongCallException("A batch of " + demand.blocks() + " blocks placed by '" + placement.text()
                    + "' has up to " + fragments + " fragments, and " + MAX_FRAGMENTS
                    + " is the most that is simulated; take fewer streams or disks.");
        }
        return (int) fragments;
    }
}
