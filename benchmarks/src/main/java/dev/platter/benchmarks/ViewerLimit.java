package dev.platter.benchmarks;

import java.util.function.IntFunction;

/** Finds the most viewers that a server plays with none stalled and none refused. */
final class ViewerLimit {
    private static final double RESOLUTION = 0.02;

    private ViewerLimit() {}

    /** The outcome at the limit, which has no viewers if not even one plays. */
    static Players.Outcome find(int guess, IntFunction<Players.Outcome> trial) {
        return search(guess, new Players.Outcome(0, 0, 0, Double.NaN), trial);
    }

    /** The same if that is above a known one, which takes one trial if it is not. */
    static Players.Outcome beat(Players.Outcome known, IntFunction<Players.Outcome> trial) {
        return search(known.offered() + step(known.offered(), RESOLUTION), known, trial);
    }

    private static Players.Outcome search(int guess, Players.Outcome known, IntFunction<Players.Outcome> trial) {
        Players.Outcome passed = known;
        int failed = Integer.MAX_VALUE;
        int tried = guess;
        for (double stride = 2 * RESOLUTION;
                failed - passed.offered() > step(passed.offered(), RESOLUTION);
                stride *= 2) {
            Players.Outcome outcome = trial.apply(tried);
            passed = outcome.isFlawless() ? outcome : passed;
            failed = outcome.isFlawless() ? failed : tried;
            if (failed == Integer.MAX_VALUE) {
                tried += step(tried, stride);
            } else if (passed.offered() == 0) {
                tried = Math.max(1, Math.min(tried - 1, (int) Math.ceil(tried / (1 + stride))));
            } else {
                tried = (passed.offered() + failed) / 2;
            }
        }
        return passed;
    }

    private static int step(int count, double share) {
        return (int) Math.max(1, Math.ceil(share * count));
    }
}
