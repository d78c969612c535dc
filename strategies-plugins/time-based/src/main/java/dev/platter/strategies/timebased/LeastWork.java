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
 * a time. A request that is nearly due avoids a disk on which it would end far later than on another. No read is split, since a split is more work.
 */
final class LeastWork {
    /** Times the root of a disk's reads, which is how far its queue wanders by chance. */
    private static final double WORK_WEIGHT = 3;

    /** A drive serves its reads in an order of its own, so one is safe only if all take much less than the time left. */
    private static final double SAFE_SHARE_OF_DEADLINE = 0.6;

    /** Hurrying costs work just when the disks are short of time, so it must make a read this many times as quick. */
    private static final double WORTH_HURRYING = 3;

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
        double[] endMillis = new double[scores.length];
        for (int index = 0; index < scores.length; index++) {
            int disk = fragments.get(index).disk();
            backlogMillis[disk] -= plan.fraction(request, index) * realMillis(plan, request, index);
            plan.read(request, index, 0);
            endMillis[index] = backlogMillis[disk] + realMillis(plan, request, index);

            scores[index] = backlogMillis[disk]
                    + (1 + workWeight)
                            * (priced.disks().get(disk).switchSlopeMillis()
                                    + fragments.get(index).transferMillis());
        }
        double soonestMillis = Arrays.stream(endMillis).min().orElse(0);
        double safeMillis = Math.max(
                WORTH_HURRYING * soonestMillis,
                SAFE_SHARE_OF_DEADLINE * plan.conditions().dueMillis(request));
        Arrays.setAll(scores, index -> scores[index] + workWeight * Math.max(0, endMillis[index] - safeMillis));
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
