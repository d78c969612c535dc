package dev.platter.controller.loop;

import dev.platter.api.Conditions;
import dev.platter.api.Fragment;
import dev.platter.api.Plan;
import dev.platter.api.Request;
import dev.platter.devices.Device;
import dev.platter.devices.Transfer;
import dev.platter.devices.model.SweepTimes;
import dev.platter.devices.profile.Mechanics;
import dev.platter.devices.profile.Profile;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** What plans take on a set of disks, without a loop to run them. Any thread may ask. */
public final class PlanTimes {
    private final List<Profile> profiles;
    private final List<SweepTimes> times;
    private final IntToDoubleFunction spreadMillis;
    private final Conditions conditions;

    private PlanTimes(List<Profile> profiles, List<SweepTimes> times, IntToDoubleFunction spreadMillis) {
        this.profiles = profiles;
        this.times = times;
        this.spreadMillis = spreadMillis;
        this.conditions = conditionsOn(profiles, true);
    }

    public static PlanTimes of(List<Drive> drives) {
        return new PlanTimes(
                drives.stream().map(Drive::profile).toList(),
                drives.stream().map(Drive::times).toList(),
                disk -> drives.get(disk).spreadMillis());
    }

    /** For real disks that have these profiles. */
    public static PlanTimes ofProfiles(List<Profile> profiles) {
        return new PlanTimes(
                profiles,
                profiles.stream()
                        .map(profile -> new SweepTimes(profile, profile.queueLimit(Device.PROFILE_DEPTH)))
                        .toList(),
                disk -> profiles.get(disk).switchSpreadMillis());
    }

    /** A read at the inner edge is taken to cost a full stroke more than one at the outer. */
    static Conditions conditionsOn(List<Profile> profiles, boolean barrier) {
        return new Conditions(
                barrier,
                profiles.stream()
                        .mapToDouble(profile -> {
                            Mechanics mechanics = profile.mechanics();
                            return mechanics == null
                                    ? 0
                                    : Math.max(0, mechanics.seekMillis(1) - mechanics.seekMillis(0))
                                            / profile.capacityBytes();
                        })
                        .toArray());
    }

    /** These disks, with a barrier. */
    public Conditions conditions() {
        return conditions;
    }

    /** When each disk ends its sweep. Where its mechanics are known, that is one draw, with the scatter in it. */
    public double[] finishMillis(Plan plan) {
        double[] millis = IntStream.range(0, profiles.size())
                .mapToDouble(plan::finishMillis)
                .toArray();
        readsOnModelledDisks(plan).forEach((disk, reads) -> {
            reads.sort(Comparator.comparingLong(Transfer::offsetBytes));
            millis[disk] = plan.batch().disks().get(disk).loadMillis()
                    + times.get(disk).drawMillis(0, reads, 0);
        });
        return millis;
    }

    public Prediction predict(Plan plan) {
        double[] millis = finishMillis(plan);
        return new Prediction(IntStream.range(0, millis.length)
                .mapToObj(disk -> new Prediction.DiskTime(
                        millis[disk],
                        profiles.get(disk).mechanics() == null
                                ? spreadMillis.applyAsDouble(disk) * Math.sqrt(plan.readCount(disk))
                                : 0))
                .toList());
    }

    private Map<Integer, List<Transfer>> readsOnModelledDisks(Plan plan) {
        Map<Integer, List<Transfer>> reads = new HashMap<>();
        List<Request> requests = plan.batch().requests();
        for (int request = 0; request < requests.size(); request++) {
            List<Fragment> fragments = requests.get(request).fragments();
            for (int index = 0; index < fragments.size(); index++) {
                Fragment fragment = fragments.get(index);
                double share = plan.fraction(request, index);
                if (share > 0 && profiles.get(fragment.disk()).mechanics() != null) {
                    reads.computeIfAbsent(fragment.disk(), _ -> new ArrayList<>())
                            .add(Transfer.imagined(fragment.offsetBytes(), (long) (share * fragment.lengthBytes())));
                }
            }
        }
        return reads;
    }
}
