package dev.platter.controller.loop;

import dev.platter.api.Disk;
import dev.platter.api.Plan;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.hipparchus.special.Erf;

/**
 * How long a plan should take. On real disks each sweep scatters around its planned time, and the period lasts as long
 * as the unluckiest, so its mean lies above the plan's own period. Paced and simulated disks do not scatter.
 */
public final class Prediction {
    private static final double REACH_SIGMAS = 5;
    private static final int STEPS = 64;

    private final double[] meanMillis;
    private final double[] sigmaMillis;

    /** The spread that each read adds, by disk, in the batch's order. */
    public Prediction(Plan plan, IntToDoubleFunction spreadMillis) {
        List<Disk> disks = plan.batch().disks();
        meanMillis =
                IntStream.range(0, disks.size()).mapToDouble(plan::finishMillis).toArray();
        sigmaMillis = IntStream.range(0, disks.size())
                .mapToDouble(disk -> spreadMillis.applyAsDouble(disk) * Math.sqrt(plan.readCount(disk)))
                .toArray();
    }

    public Prediction(Plan plan, List<Arm> arms) {
        this(plan, disk -> arms.get(disk).spreadMillis());
    }

    /** The expected maximum of the disks' times, taken as independent and normal. */
    public double meanMillis() {
        double fromMillis = latest(-REACH_SIGMAS);
        double stepMillis = (latest(REACH_SIGMAS) - fromMillis) / STEPS;
        double mean = fromMillis;
        for (int step = 0; step < STEPS && stepMillis > 0; step++) {
            mean += stepMillis * (1 - chanceWithin(fromMillis + (step + 0.5) * stepMillis));
        }
        return mean;
    }

    /** The chance that every disk has finished by then. */
    public double chanceWithin(double millis) {
        double chance = 1;
        for (int disk = 0; disk < meanMillis.length && chance > 0; disk++) {
            double aheadMillis = millis - meanMillis[disk];
            if (aheadMillis < REACH_SIGMAS * sigmaMillis[disk]) {
                chance *= sigmaMillis[disk] == 0 ? 0 : Erf.erfc(-aheadMillis / sigmaMillis[disk] / Math.sqrt(2)) / 2;
            }
        }
        return chance;
    }

    private double latest(double sigmas) {
        return IntStream.range(0, meanMillis.length)
                .mapToDouble(disk -> meanMillis[disk] + sigmas * sigmaMillis[disk])
                .max()
                .orElse(0);
    }
}
