package dev.platter.strategies.timebased;

import dev.platter.api.Batch;
import dev.platter.api.Conditions;
import dev.platter.api.Fragment;
import dev.platter.api.Plan;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/**
 * A plan in flat arrays, for a search that changes it millions of times a second and takes most changes back.
 * Fragments are numbered disk by disk. A request has at most one split, between two of its fragments.
 *
 * <p>The search needs a smooth stand-in for the longest sweep. That is the strain: the sum over the disks of the
 * square of their excess over a floor a little above the lower bound, in units of a typical read.
 */
final class Shares {
    /** About where a good plan ends. Below it, a disk may be as uneven as it likes. */
    private static final double FLOOR_READS = 0.25;

    /** Under the floor the search is blind, so that stays this far below the best plan. */
    private static final double BELOW_BEST_READS = 0.02;

    private final Batch batch;
    private final int[] firstOnDisk;
    private final int[] diskOf;
    /** The next fragment of the same request, in a ring. */
    private final int[] sibling;

    private final int[] requestOf;
    private final int[] placeInRequest;
    private final double[] transferMillis;

    /** What touching the fragment costs, however little of it is read. */
    private final double[] switchMillis;

    private final double[] share;
    private final double[] loadMillis;
    private final BitSet partial = new BitSet();
    private final double readMillis;
    private final double readsPerMilli;
    private double floorMillis;
    private double strain;
    private int[] changedFragments = new int[64];
    private double[] earlierShares = new double[64];
    private int changes;

    /** The plan has whole reads only. Its transfer times include the price of seeks, which no split makes smaller. */
    Shares(Plan plan, Conditions conditions, double lowerBoundMillis) {
        batch = plan.batch();
        int disks = batch.disks().size();
        firstOnDisk = new int[disks + 1];
        batch.requests()
                .forEach(request -> request.fragments().forEach(fragment -> firstOnDisk[fragment.disk() + 1]++));
        for (int disk = 0; disk < disks; disk++) {
            firstOnDisk[disk + 1] += firstOnDisk[disk];
        }
        int count = firstOnDisk[disks];
        diskOf = new int[count];
        sibling = new int[count];
        requestOf = new int[count];
        placeInRequest = new int[count];
        transferMillis = new double[count];
        share = new double[count];
        switchMillis = new double[count];
        loadMillis = new double[disks];
        number(plan, conditions);
        double totalMillis = 0;
        for (int fragment = 0; fragment < count; fragment++) {
            totalMillis += transferMillis[fragment] + switchMillis[fragment];
        }
        readMillis = Math.max(1e-9, totalMillis / Math.max(1, count));
        readsPerMilli = 1 / readMillis;
        floorMillis = lowerBoundMillis + FLOOR_READS * readMillis;
        for (int disk = 0; disk < disks; disk++) {
            loadMillis[disk] =
                    plan.finishMillisWith(disk, 0) - batch.disks().get(disk).switchSlopeMillis();
        }
        keepAsBest();
    }

    int diskCount() {
        return loadMillis.length;
    }

    /** The fragments of a disk run from its first up to the next disk's. */
    int firstOn(int disk) {
        return firstOnDisk[disk];
    }

    int diskOf(int fragment) {
        return diskOf[fragment];
    }

    int sibling(int fragment) {
        return sibling[fragment];
    }

    double share(int fragment) {
        return share[fragment];
    }

    double loadMillis(int disk) {
        return loadMillis[disk];
    }

    /** What reading all of the fragment adds to its disk. */
    double wholeMillis(int fragment) {
        return transferMillis[fragment] + switchMillis[fragment];
    }

    double readMillis() {
        return readMillis;
    }

    double strain() {
        return strain;
    }

    double longestMillis() {
        double longest = 0;
        for (double load : loadMillis) {
            longest = Math.max(longest, load);
        }
        return longest;
    }

    /** The first split fragment from this one on, or -1. */
    int nextPartial(int fragment) {
        return partial.nextSetBit(fragment);
    }

    /** The request's other split fragment, or -1 if it has none. */
    int partialSibling(int fragment) {
        for (int other = sibling[fragment]; other != fragment; other = sibling[other]) {
            if (share[other] > 0 && share[other] < 1) {
                return other;
            }
        }
        return -1;
    }

    /** Of two fragments whose shares add up to one, gives this much to the first and the rest to the second. */
    void divide(int first, int second, double firstShare) {
        set(first, firstShare);
        set(second, 1 - firstShare);
    }

    /** Divides them so that their disks finish together, unless one whole read strains less than the extra switch. */
    void even(int first, int second) {
        double firstRest = loadMillis[diskOf[first]] - millisAt(first, share[first]);
        double secondRest = loadMillis[diskOf[second]] - millisAt(second, share[second]);
        double onFirst = strainOf(firstRest + wholeMillis(first)) + strainOf(secondRest);
        double onSecond = strainOf(firstRest) + strainOf(secondRest + wholeMillis(second));
        double split = (secondRest + wholeMillis(second) - firstRest - switchMillis[first])
                / (transferMillis[first] + transferMillis[second]);
        boolean pays = split > 1e-6
                && split < 1 - 1e-6
                && 2 * strainOf(firstRest + millisAt(first, split)) < Math.min(onFirst, onSecond);
        divide(first, second, pays ? split : onFirst <= onSecond ? 1 : 0);
    }

    /** A point that {@link #undoTo} can go back to. */
    int mark() {
        return changes;
    }

    void undoTo(int mark) {
        while (changes > mark) {
            changes--;
            apply(changedFragments[changes], earlierShares[changes]);
        }
    }

    /** Makes the changes so far final. */
    void keepAsBest() {
        changes = 0;
        floorMillis = Math.min(floorMillis, longestMillis() - BELOW_BEST_READS * readMillis);
        strain = 0;
        for (double load : loadMillis) {
            strain += strainOf(load);
        }
    }

    void writeTo(Plan plan) {
        for (int fragment = 0; fragment < share.length; fragment++) {
            plan.read(requestOf[fragment], placeInRequest[fragment], share[fragment]);
        }
    }

    private void set(int fragment, double value) {
        if (value == share[fragment]) {
            return;
        }
        if (changes == changedFragments.length) {
            changedFragments = Arrays.copyOf(changedFragments, 2 * changes);
            earlierShares = Arrays.copyOf(earlierShares, 2 * changes);
        }
        changedFragments[changes] = fragment;
        earlierShares[changes++] = share[fragment];
        apply(fragment, value);
    }

    private void apply(int fragment, double value) {
        int disk = diskOf[fragment];
        double load = loadMillis[disk] + millisAt(fragment, value) - millisAt(fragment, share[fragment]);
        strain += strainOf(load) - strainOf(loadMillis[disk]);
        loadMillis[disk] = load;
        boolean isPartial = value > 0 && value < 1;
        if (isPartial != (share[fragment] > 0 && share[fragment] < 1)) {
            partial.flip(fragment);
        }
        share[fragment] = value;
    }

    private double millisAt(int fragment, double value) {
        return value == 0 ? 0 : switchMillis[fragment] + value * transferMillis[fragment];
    }

    private double strainOf(double load) {
        double excess = load > floorMillis ? (load - floorMillis) * readsPerMilli : 0;
        return excess * excess;
    }

    private void number(Plan plan, Conditions conditions) {
        int[] next = firstOnDisk.clone();
        for (int request = 0; request < batch.requests().size(); request++) {
            List<Fragment> fragments = batch.requests().get(request).fragments();
            int previous = next[fragments.getLast().disk()];
            for (int place = 0; place < fragments.size(); place++) {
                int fragment = next[fragments.get(place).disk()]++;
                diskOf[fragment] = fragments.get(place).disk();
                requestOf[fragment] = request;
                placeInRequest[fragment] = place;
                double seekMillis = conditions.seekMillis(fragments.get(place));
                transferMillis[fragment] = fragments.get(place).transferMillis() - seekMillis;
                switchMillis[fragment] = batch.disks().get(diskOf[fragment]).switchSlopeMillis() + seekMillis;
                share[fragment] = plan.fraction(request, place);
                sibling[fragment] = previous;
                previous = fragment;
            }
        }
    }
}
