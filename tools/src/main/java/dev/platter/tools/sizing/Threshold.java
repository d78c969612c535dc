package dev.platter.tools.sizing;

import java.util.function.IntPredicate;

/** Finds where a test on whole numbers turns, with few calls if the guess is near. */
final class Threshold {
    private Threshold() {}

    /** The highest number from low to high that passes, where all below it do; {@code low − 1} if none does. */
    static int last(int low, int high, int guess, IntPredicate test) {
        long passed = low - 1L;
        long failed = high + 1L;
        long tried = Math.max(low, Math.min(high, guess));
        for (long step = 1; failed - passed > 1; step *= 2) {
            if (test.test((int) tried)) {
                passed = tried;
            } else {
                failed = tried;
            }
            tried = failed > high
                    ? Math.min(high, passed + step)
                    : passed < low ? Math.max(low, failed - step) : (passed + failed) / 2;
        }
        return (int) passed;
    }

    /** The lowest number from low to high that passes, where all above it do; {@code high + 1} if none does. */
    static int first(int low, int high, int guess, IntPredicate test) {
        return -last(-high, -low, -guess, number -> test.test(-number));
    }
}
