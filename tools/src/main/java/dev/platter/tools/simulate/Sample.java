package dev.platter.tools.simulate;

import dev.platter.api.Fragment;
import dev.platter.api.Plan;
import dev.platter.api.Request;
import dev.platter.controller.loop.PlanTimes;
import dev.platter.devices.profile.Profile;
import java.util.Arrays;
import java.util.List;

/**
 * What one plan came to. It is worked out beside the planning, so that adding samples up is quick.
 *
 * @param boundMillis the batch's lower bound, or NaN
 * @param busyMillis the sweeps of all disks together
 * @param largestCount the most reads, whole or partial, on one disk
 * @param fragmentsByZone how many fragments were read in each zone; a split read counts by its share
 */
@SuppressWarnings("ArrayRecordComponent")
record Sample(
        Plan plan,
        double periodMillis,
        double boundMillis,
        double busyMillis,
        int largestCount,
        double[] fragmentsByZone,
        int deferredBlocks,
        int lostBlocks) {
    static Sample of(Plan plan, PlanTimes times, List<Profile> disks, double boundMillis, int lostBlocks) {
        double[] finishMillis = times.finishMillis(plan);
        double busyMillis = 0;
        int largestCount = 0;
        int zones = 0;
        for (int disk = 0; disk < disks.size(); disk++) {
            busyMillis += finishMillis[disk];
            largestCount = Math.max(largestCount, plan.readCount(disk));
            zones = Math.max(zones, disks.get(disk).zones().size());
        }
        double[] fragmentsByZone = new double[zones];
        int deferredBlocks = 0;
        List<Request> requests = plan.batch().requests();
        for (int request = 0; request < requests.size(); request++) {
            deferredBlocks += plan.isDeferred(request) ? 1 : 0;
            List<Fragment> fragments = requests.get(request).fragments();
            for (int index = 0; index < fragments.size(); index++) {
                double share = plan.fraction(request, index);
                if (share > 0) {
                    Fragment read = fragments.get(index);
                    fragmentsByZone[disks.get(read.disk()).zoneAt(read.offsetBytes())] += share;
                }
            }
        }
        return new Sample(
                plan,
                Arrays.stream(finishMillis).max().orElse(0),
                boundMillis,
                busyMillis,
                largestCount,
                fragmentsByZone,
                deferredBlocks,
                lostBlocks);
    }
}
