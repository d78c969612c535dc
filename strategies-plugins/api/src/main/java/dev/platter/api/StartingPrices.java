package dev.platter.api;

/**
 * A cheap guess at the optimal disk prices, which halves the work of {@link DualSimplex}. Any guess leads to the
 * optimum. Prices start in step with the disks' speed, and a few rounds then make the busier disks dearer.
 */
final class StartingPrices {
    private static final int ROUNDS = 4;
    private static final double FIRST_STEP = 5.5;
    private static final double STEP_DECAY = 0.7;
    private static final double LARGEST_CHANGE = 0.5;

    private StartingPrices() {}

    static void estimate(Program program, double[] costMillis, double[] baseMillis, double[] prices) {
        double[] offeredMillis = new double[program.disks];
        int[] counts = new int[program.disks];
        for (int fragment = 0; fragment < program.fragments; fragment++) {
            counts[program.diskOf[fragment]]++;
            offeredMillis[program.diskOf[fragment]] += costMillis[fragment];
        }
        for (int disk = 0; disk < program.disks; disk++) {
            prices[disk] = counts[disk] / offeredMillis[disk];
        }
        // The more alike the costs are, the more reads a change of price moves, so their spread scales the step.
        double spread = 0;
        for (int fragment = 0; fragment < program.fragments; fragment++) {
            spread += Math.abs(costMillis[fragment] * prices[program.diskOf[fragment]] - 1);
        }
        double step = FIRST_STEP * spread / program.fragments;
        boolean[] read = new boolean[program.fragments];
        double[] loadMillis = new double[program.disks];
        for (int round = 0; round < ROUNDS; round++, step *= STEP_DECAY) {
            program.chooseCheapest(costMillis, prices, read);
            System.arraycopy(baseMillis, 0, loadMillis, 0, program.disks);
            for (int fragment = 0; fragment < program.fragments; fragment++) {
                loadMillis[program.diskOf[fragment]] += (read[fragment] ? 1 : 0) * costMillis[fragment];
            }
            double levelMillis = weightedMean(loadMillis, prices);
            for (int disk = 0; disk < program.disks; disk++) {
                double change = step * (loadMillis[disk] - levelMillis) / offeredMillis[disk];
                prices[disk] *= 1 + Math.clamp(change, -LARGEST_CHANGE, LARGEST_CHANGE);
            }
        }
    }

    private static double weightedMean(double[] loadMillis, double[] prices) {
        double value = 0;
        double totalPrice = 0;
        for (int disk = 0; disk < loadMillis.length; disk++) {
            value += prices[disk] * loadMillis[disk];
            totalPrice += prices[disk];
        }
        return value / totalPrice;
    }
}
