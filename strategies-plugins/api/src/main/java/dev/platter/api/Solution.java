package dev.platter.api;

/**
 * Shares for a {@link Program}, with a proof of how good they are. Both figures are worked out here from the program
 * itself, so that neither rests on the solver's arithmetic.
 */
final class Solution {
    /** The relative distance between period and bound at which shares count as optimal. */
    static final double GAP = 1e-7;

    /** Keeps the bound below a period that adds the same times in another order. */
    private static final double ROUNDING_MARGIN = 1 - 1e-12;

    private final Program program;
    private final double[] shares;
    private final double periodMillis;
    private final double boundMillis;

    /** Any positive prices give a bound: no period is below the price-weighted mean of the cheapest possible loads. */
    Solution(Program program, double[] shares, double[] diskPrices) {
        this.program = program;
        this.shares = shares;
        double[] loadMillis = program.baseMillis.clone();
        for (int fragment = 0; fragment < program.fragments; fragment++) {
            loadMillis[program.diskOf[fragment]] += shares[fragment] * program.costMillis[fragment];
        }
        double highestMillis = program.fixedMillis;
        double value = 0;
        double totalPrice = 0;
        for (int disk = 0; disk < program.disks; disk++) {
            highestMillis = Math.max(highestMillis, loadMillis[disk]);
            value += diskPrices[disk] * program.baseMillis[disk];
            totalPrice += diskPrices[disk];
        }
        value += program.chooseCheapest(program.costMillis, diskPrices, new boolean[program.fragments]);
        periodMillis = highestMillis;
        double meanMillis = value / totalPrice;
        boundMillis = Math.max(program.fixedMillis, Double.isFinite(meanMillis) ? meanMillis : 0) * ROUNDING_MARGIN;
    }

    Program program() {
        return program;
    }

    double boundMillis() {
        return boundMillis;
    }

    double gapMillis() {
        return periodMillis - boundMillis;
    }

    boolean isOptimal() {
        return gapMillis() <= GAP * periodMillis;
    }

    double share(int request, int fragment) {
        return program.share(request, fragment, shares);
    }
}
