package dev.platter.strategies.timebased;

import dev.platter.api.Batch;
import dev.platter.api.Plan;
import dev.platter.api.Relaxation;
import dev.platter.api.Retrieval;
import dev.platter.api.Setting;
import dev.platter.api.Strategy;

/**
 * Platter's own retrieval. The thesis rounds the relaxation and splits once, and never goes back to see which splits
 * were worth their extra switch. This starts from the same rounding, and anneals over which fragments to touch with
 * every switch charged: see {@link ChainSearch}. It keeps the best plan met, so it is never worse than
 * {@code lp-matching}.
 *
 * <p>Cost: one LP, and a number of steps in proportion to the period being planned. The steps are counted, not timed,
 * so equal seeds give equal plans on any machine.
 */
final class Balance implements Retrieval {
    static final Strategy<Retrieval> STRATEGY = Strategy.<Retrieval>of(
                    "balance",
                    "The rounded relaxation, improved by a search that charges every switch",
                    settings -> new Balance(settings.number("effort"), settings.seed()))
            .withOptions(Setting.number("effort", 1, 0, 10_000, "the work spent; 1 takes under 1% of the period"));

    /** At about ten nanoseconds a step, this is two thirds of a percent. */
    private static final double STEPS_PER_PERIOD_MILLI = 650;

    /** The LP and the setting up grow with the disks, while the period does not. With this many they take half the time. */
    private static final double DISKS_FOR_HALF_THE_STEPS = 100;

    /** However long the period, a caller that waits for its plan should not wait long. */
    private static final double MAX_STEPS = 5e6;

    private final double effort;
    private final long seed;

    private Balance(double effort, long seed) {
        this.effort = effort;
        this.seed = seed;
    }

    @Override
    public void plan(Batch batch, Plan plan) {
        Relaxation relaxation = Relaxation.solve(batch);
        LpMatching.round(relaxation, plan);
        Shares shares = new Shares(plan, relaxation.lowerBoundMillis());
        SplitStep.apply(plan);
        if (plan.periodMillis() <= relaxation.lowerBoundMillis() * (1 + 1e-6)) {
            return;
        }
        long steps = (long) (effort
                * Math.min(MAX_STEPS, STEPS_PER_PERIOD_MILLI * plan.periodMillis())
                / (1 + batch.disks().size() / DISKS_FOR_HALF_THE_STEPS));
        new ChainSearch(shares, seed).run(steps);
        Plan searched = new Plan(batch);
        shares.writeTo(searched);
        if (searched.periodMillis() < plan.periodMillis()) {
            shares.writeTo(plan);
        }
    }
}
