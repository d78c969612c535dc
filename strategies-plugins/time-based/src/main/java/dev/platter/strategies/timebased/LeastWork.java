package dev.platter.strategies.timebased;

import dev.platter.api.Batch;
import dev.platter.api.Disk;
import dev.platter.api.Fragment;
import dev.platter.api.Plan;
import dev.platter.api.Request;
import java.util.Arrays;
import java.util.List;

/**
 * For disks that do not wait for each other. Their throughput depends on how little work each block takes, as long as
 * none runs short of reads. So a request takes its cheapest fragments, unless their disks are much further behind than
 * those of dearer ones. This minimises the sum of the squared backlogs plus a multiple of the total work, one request at
 * a time. No read is split, since a split is more work.
 */
final class LeastWork {
    /** Times the root of a disk's reads, which is how far its queue wanders by chance. */
    private static final double WORK_WEIGHT = 3;

    private static final int PASSES = 3;

    private LeastWork() {}

    /** Plans by the times of {@code priced}, which has the requests and fragments of the plan's own batch. */
    static void plan(Batch priced, Plan plan) {
        double[] backlogMillis =
                priced.disks().stream().mapToDouble(Disk::loadMillis).toArray();
        double readsPerDisk = (double) (Arrays.stream(plan.batch().carriedReads())
                                .sum()
                        + priced.requests().stream().mapToInt(Request::need).sum())
                / backlogMillis.length;
        double workWeight = WORK_WEIGHT * Math.sqrt(readsPerDisk);
        for (int pass = 0; pass < PASSES; pass++) {
            for (int request = 0; request < priced.requests().size(); request++) {
                choose(priced, request, workWeight, backlogMillis, plan);
            }
        }
    }

    private static void choose(Batch priced, int request, double workWeight, double[] backlogMillis, Plan plan) {
        List<Fragment> fragments = priced.requests().get(request).fragments();
        double[] scores = new double[fragments.size()];
        for (int index = 0; index < scores.length; index++) {
            int disk = fragments.get(index).disk();
            backlogMillis[disk] -= plan.fraction(request, index) * realMillis(plan, request, index);
            plan.read(request, index, 0);
            scores[index] = backlogMillis[disk]
                    + (1 + workWeight)
                            * (priced.disks().get(disk).switchSlopeMillis()
                                    + fragments.get(index).transferMillis());
        }
        for (int taken = 0; taken < priced.requests().get(request).need(); taken++) {
            int best = 0;
            for (int index = 1; index < scores.length; index++) {
                best = scores[index] < scores[best] ? index : best;
            }
            scores[best] = Double.POSITIVE_INFINITY;
            plan.read(request, best);
            backlogMillis[fragments.get(best).disk()] += realMillis(plan, request, best);
        }
    }

    private static double realMillis(Plan plan, int request, int index) {
        Fragment fragment = plan.batch().requests().get(request).fragments().get(index);
        return plan.batch().disks().get(fragment.disk()).switchSlopeMillis() + fragment.transferMillis();
    }
}
