package dev.platter.tools.sizing;

/**
 * A Markov chain over the number of disks that have failed and are not yet rebuilt. Disks fail independently, and are
 * rebuilt one after the other.
 *
 * @param tolerated how many may be out at once; one more loses data
 * @param failuresPerYear the rate for one disk
 * @param rebuildYears the mean time for one disk
 * @param readErrorChance that data is lost all the same, each time that the last redundancy goes
 */
record LossChain(int disks, int tolerated, double failuresPerYear, double rebuildYears, double readErrorChance) {
    /** The work grows with the cube of the states. Tolerating fewer failures errs on the safe side. */
    private static final int MOST_TOLERATED = 64;

    /** Enough for all digits, in a step that expects at most one event. */
    private static final int SERIES_TERMS = 20;

    LossChain {
        tolerated = Math.min(tolerated, MOST_TOLERATED);
    }

    /**
     * The chance of a loss within this time, starting with all disks well. It sums the series for a short step and
     * squares that. No term is negative, so a tiny chance keeps its digits.
     */
    double chanceWithin(double years) {
        if (tolerated == 0 || failuresPerYear == 0) {
            return -Math.expm1(-disks * failuresPerYear * years);
        }
        double eventsPerYear = disks * failuresPerYear + 1 / rebuildYears;
        int squarings = Math.max(0, Math.getExponent(eventsPerYear * years) + 1);
        double events = Math.scalb(eventsPerYear * years, -squarings);
        double[][] jump = jump(eventsPerYear);
        double[][] step = new double[jump.length][jump.length];
        for (int term = SERIES_TERMS + tolerated; term > 0; term--) {
            step = product(jump, step, events / term);
            for (int state = 0; state < step.length; state++) {
                step[state][state] += Math.exp(-events);
            }
        }
        for (int done = 0; done < squarings; done++) {
            step = product(step, step, 1);
        }
        return Math.min(1, step[0][tolerated + 1]);
    }

    /** Where one event leads, if events come at this rate in every state and the surplus ones change nothing. */
    private double[][] jump(double eventsPerYear) {
        int lost = tolerated + 1;
        double[][] jump = new double[lost + 1][lost + 1];
        for (int out = 0; out < lost; out++) {
            double failure = (disks - out) * failuresPerYear / eventsPerYear;
            double rebuilt = out == 0 ? 0 : 1 / rebuildYears / eventsPerYear;
            double unreadable = out + 1 == tolerated ? readErrorChance : 0;
            jump[out][out] = Math.max(0, 1 - failure - rebuilt);
            jump[out][Math.max(0, out - 1)] += rebuilt;
            jump[out][out + 1] += failure * (1 - unreadable);
            jump[out][lost] += failure * unreadable;
        }
        jump[lost][lost] = 1;
        return jump;
    }

    private static double[][] product(double[][] left, double[][] right, double factor) {
        double[][] product = new double[left.length][left.length];
        for (int row = 0; row < left.length; row++) {
            for (int inner = 0; inner < left.length; inner++) {
                for (int column = 0; column < left.length; column++) {
                    product[row][column] += factor * left[row][inner] * right[inner][column];
                }
            }
        }
        return product;
    }
}
