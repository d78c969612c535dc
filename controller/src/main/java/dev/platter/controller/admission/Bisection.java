package dev.platter.controller.admission;

import java.util.function.DoublePredicate;

/** Finds where a test on real numbers turns. */
public final class Bisection {
    private static final int STEPS = 14;

    private Bisection() {}

    /** The number nearest to {@code wanted} that passes, going from {@code safe}; that itself if none does. */
    public static double boundary(double safe, double wanted, DoublePredicate test) {
        if (test.test(wanted)) {
            return wanted;
        }
        double passed = safe;
        double failed = wanted;
        for (int step = 0; step < STEPS; step++) {
            double middle = (passed + failed) / 2;
            if (test.test(middle)) {
                passed = middle;
            } else {
                failed = middle;
            }
        }
        return passed;
    }
}
