package dev.platter.strategies.timebased;

import dev.platter.api.Fragment;
import dev.platter.api.Plan;
import dev.platter.api.Relaxation;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/**
 * Rounds the requests that a {@link Relaxation} split to whole reads, with the shortest period that any rounding gives.
 *
 * <p>Split requests and their disks form a forest. Whether all disks can stay within a limit is decided from the leaves
 * up: a request takes the disks below it that still have time, and burdens the disk above it only if it must. Without a
 * limit this is the thesis's matching, in which no disk gets two. Bisection then lowers the limit.
 */
final class SplitForest {
    private static final double PRECISION = 1e-9;

    /** One fragment of a split request, and the time that reading all of it adds to its disk. */
    private record Part(int request, int fragment, int disk, double costMillis) {}

    private record Split(int missing, List<Part> parts) {}

    private record Branch(int missing, Part above, List<Part> below) {}

    private record Rounding(List<Part> reads, double latestMillis) {}

    private final Plan plan;
    private final Map<Integer, List<Split>> splitsByDisk = new TreeMap<>();

    SplitForest(Plan plan) {
        this.plan = plan;
    }

    /** Adds a request that needs this many more of the fragments that the relaxation reads in part. */
    void add(int request, int missing, Relaxation relaxation) {
        List<Fragment> fragments = plan.batch().requests().get(request).fragments();
        Split split = new Split(missing, new ArrayList<>());
        for (int fragment = 0; fragment < fragments.size(); fragment++) {
            double share = relaxation.fraction(request, fragment);
            if (share > 0 && share < 1) {
                int disk = fragments.get(fragment).disk();
                double costMillis = fragments.get(fragment).transferMillis() + slopeMillis(disk);
                split.parts().add(new Part(request, fragment, disk, costMillis));
                splitsByDisk.computeIfAbsent(disk, _ -> new ArrayList<>()).add(split);
            }
        }
    }

    /** Adds the best rounding to the plan, which must hold all other reads by now. */
    void readWhole() {
        List<Branch> leavesFirst = branches().reversed();
        double[] busyMillis = new double[plan.batch().disks().size()];
        Arrays.setAll(busyMillis, disk -> plan.finishMillisWith(disk, 0) - slopeMillis(disk));
        Rounding best = roundUnder(Double.POSITIVE_INFINITY, leavesFirst, busyMillis.clone())
                .orElseThrow();
        double tooShortMillis = 0;
        while (best.latestMillis() - tooShortMillis > PRECISION * best.latestMillis()) {
            double limitMillis = (tooShortMillis + best.latestMillis()) / 2;
            Optional<Rounding> better = roundUnder(limitMillis, leavesFirst, busyMillis.clone());
            best = better.orElse(best);
            tooShortMillis = better.isPresent() ? tooShortMillis : limitMillis;
        }
        best.reads().forEach(part -> plan.read(part.request(), part.fragment()));
    }

    /** Walks each tree from one of its disks, so that every request comes after the one above it. */
    private List<Branch> branches() {
        List<Branch> branches = new ArrayList<>();
        BitSet seen = new BitSet();
        Deque<Integer> disks = new ArrayDeque<>();
        for (int root : splitsByDisk.keySet()) {
            for (disks.add(root); !disks.isEmpty(); disks.remove()) {
                for (Split split : splitsByDisk.getOrDefault(disks.element(), List.of())) {
                    int request = split.parts().getFirst().request();
                    if (!seen.get(request)) {
                        seen.set(request);
                        branches.add(hang(split, disks.element()));
                        branches.getLast().below().forEach(part -> disks.add(part.disk()));
                    }
                }
            }
        }
        return branches;
    }

    private static Branch hang(Split split, int disk) {
        List<Part> below = new ArrayList<>(split.parts());
        int above = 0;
        while (below.get(above).disk() != disk) {
            above++;
        }
        return new Branch(split.missing(), below.remove(above), below);
    }

    private static Optional<Rounding> roundUnder(double limitMillis, List<Branch> leavesFirst, double[] busyMillis) {
        List<Part> reads = new ArrayList<>();
        for (Branch branch : leavesFirst) {
            int wanted = reads.size() + branch.missing();
            for (Part part : branch.below()) {
                if (reads.size() < wanted && busyMillis[part.disk()] + part.costMillis() <= limitMillis) {
                    busyMillis[part.disk()] += part.costMillis();
                    reads.add(part);
                }
            }
            if (reads.size() < wanted) {
                busyMillis[branch.above().disk()] += branch.above().costMillis();
                reads.add(branch.above());
                if (reads.size() < wanted || busyMillis[branch.above().disk()] > limitMillis) {
                    return Optional.empty();
                }
            }
        }
        double latestMillis = 0;
        for (Part part : reads) {
            latestMillis = Math.max(latestMillis, busyMillis[part.disk()]);
        }
        return Optional.of(new Rounding(reads, latestMillis));
    }

    private double slopeMillis(int disk) {
        return plan.batch().disks().get(disk).switchSlopeMillis();
    }
}
