package dev.platter.controller.admission;

import dev.platter.api.Batch;
import dev.platter.api.Plan;
import dev.platter.controller.loop.PlanTimes;
import dev.platter.controller.loop.Prediction;
import dev.platter.controller.plugin.Planner;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Works out how long periods would be, by having a real retrieval plan drawn batches. A real disk's scatter around each
 * plan is added, so the answer is for the unluckiest disk of an unlucky period.
 *
 */
public record PeriodModel(Planner planner, PlanTimes times) {
    /** The share of a block's playing time that sweeps may take. The rest is for planning and handing over. */
    public static final double USABLE_SHARE = 0.98;

    private static final int BISECTIONS = 24;

    /** Whether the period at this percentile is short enough for blocks that play for this long. */
    public static boolean fits(double periodMillis, double playingMillis) {
        return fits(periodMillis, playingMillis, USABLE_SHARE);
    }

    /** The same, if sweeps may take another share of the playing time. */
    public static boolean fits(double periodMillis, double playingMillis, double usableShare) {
        return periodMillis <= usableShare * playingMillis;
    }

    /** How long the batch's period would be; nothing if its plan defers a request. */
    public Optional<Prediction> predict(Batch batch) {
        Plan plan = planner.plan(batch, times.conditions());
        return IntStream.range(0, batch.requests().size()).anyMatch(plan::isDeferred)
                ? Optional.empty()
                : Optional.of(times.predict(plan));
    }

    /**
     * The time that this percentage of periods stay within. It is infinite if more than the rest defer a request.
     *
     * @param batches at least one
     */
    public double percentileMillis(Iterator<Batch> batches, double percent) {
        List<Prediction> periods = new ArrayList<>();
        int count = 0;
        for (; batches.hasNext(); count++) {
            predict(batches.next()).ifPresent(periods::add);
        }
        return percentileMillis(periods, count, percent);
    }

    /** The same for {@code count} batches that were {@linkplain #predict predicted} beforehand, perhaps side by side. */
    public static double percentileMillis(List<Prediction> periods, int count, double percent) {
        double wanted = count * percent / 100;
        if (periods.size() < wanted) {
            return Double.POSITIVE_INFINITY;
        }
        double low = 0;
        double high =
                periods.stream().mapToDouble(Prediction::latestMillis).max().orElseThrow();
        for (int step = 0; step < BISECTIONS; step++) {
            double middle = (low + high) / 2;
            if (periods.stream()
                            .mapToDouble(period -> period.chanceWithin(middle))
                            .sum()
                    >= wanted) {
                high = middle;
            } else {
                low = middle;
            }
        }
        return high;
    }
}
