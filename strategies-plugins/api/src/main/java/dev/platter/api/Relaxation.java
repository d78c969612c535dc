package dev.platter.api;

import java.util.stream.DoubleStream;

/**
 * A batch's linear relaxation, solved (Aerts, 4.3.1 and 4.4): fragments may be read in any shares, and a share pays
 * only its share of the switch slope. As in a {@link Plan}, a disk with nothing to do costs nothing.
 *
 * <p>The shares are a vertex: linking each split request to the disks that it reads in part gives a forest. So on m
 * disks at most m - 1 requests are split. Equal batches give equal results. Immutable.
 */
public final class Relaxation {
    private final Solution solution;
    private final double lowerBoundMillis;

    private Relaxation(Solution solution, double lowerBoundMillis) {
        this.solution = solution;
        this.lowerBoundMillis = lowerBoundMillis;
    }

    /**
     * Solves the batch, to a relative error of at most 1e-7.
     *
     * @throws IllegalArgumentException if a time is negative or not finite
     */
    public static Relaxation solve(Batch batch) {
        Solution all = DualSimplex.solve(new Program(batch, Double.POSITIVE_INFINITY));
        if (all.boundMillis() > all.program().highestAvoidableOffsetMillis() * (1 + Solution.GAP)) {
            return new Relaxation(all, all.boundMillis());
        }
        return withoutSlowStarters(batch, all);
    }

    /**
     * The optimum was one disk's switch offset, which a plan avoids by leaving that disk idle. Bisects for the lowest
     * limit on offsets under which the period ends before the next disk could begin.
     */
    private static Relaxation withoutSlowStarters(Batch batch, Solution all) {
        double[] limitsMillis = DoubleStream.concat(
                        DoubleStream.of(0), batch.disks().stream().mapToDouble(Disk::switchOffsetMillis))
                .sorted()
                .distinct()
                .toArray();
        Solution best = all;
        double boundMillis = all.boundMillis();
        int low = 0;
        int high = limitsMillis.length - 1;
        while (low < high) {
            int middle = (low + high) / 2;
            Program program = new Program(batch, limitsMillis[middle]);
            Solution limited = program.isFeasible() ? DualSimplex.solve(program) : null;
            if (limited != null && limited.boundMillis() < limitsMillis[middle + 1]) {
                best = limited;
                boundMillis = Math.min(boundMillis, limited.boundMillis());
                high = middle;
            } else {
                low = middle + 1;
            }
        }
        return new Relaxation(best, boundMillis);
    }

    /** No plan that serves every request has a shorter {@linkplain Plan#periodMillis() period}. */
    public double lowerBoundMillis() {
        return lowerBoundMillis;
    }

    /** The share of the fragment that is read, from 0 to 1. A request's shares add up to its {@code need}. */
    public double fraction(int request, int fragment) {
        return solution.share(request, fragment);
    }
}
