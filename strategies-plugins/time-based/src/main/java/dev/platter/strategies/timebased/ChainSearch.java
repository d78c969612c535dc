package dev.platter.strategies.timebased;

/**
 * Simulated annealing over chains of moves. Moving one read overloads the disk that takes it, so a chain passes a read
 * on from that disk too, and so on, until one can end in a split or on the disk where the chain began. After each link
 * the splits nearby are evened out again, and those that no longer pay for their switch are dropped.
 */
final class ChainSearch {
    private static final int MAX_LINKS = 4;
    private static final int DISKS_DRAWN = 3;
    private static final double HOT_STRAIN = 0.02;
    private static final double COLD_STRAIN = 0.002;

    /** How much a slower copy counts against a link, beside the load of the disk that takes it. */
    private static final double SLOWNESS_WEIGHT = 1.7;

    /** The blur on that choice, in typical reads. */
    private static final double BLUR_READS = 1;

    private static final int STEPS_A_DIVISION = 6;
    private static final int POLISH_PASSES = 30;

    /** Every change since the best plan is logged, so a long search goes back there now and then. */
    private static final int MAX_CHANGES_FROM_BEST = 1 << 20;

    /** How far a change is followed through splits that share a disk. */
    private static final int DEPTH = 2;

    private final Shares shares;
    private long randomBits;
    private long steps;
    private int from;
    private int to;

    ChainSearch(Shares shares, long seed) {
        this.shares = shares;
        this.randomBits = seed;
    }

    /** Leaves the shares at the shortest period met. */
    void run(long budgetSteps) {
        double bestMillis = shares.longestMillis();
        int sinceLook = 0;
        while (steps < budgetSteps) {
            double temperature = HOT_STRAIN + (COLD_STRAIN - HOT_STRAIN) * steps / budgetSteps;
            // Finding the longest sweep takes a look at every disk, so large arrays look less often.
            if (tryChain(heavyDisk(), shares.strain() - temperature * Math.log(1 - random()))
                    && ++sinceLook > shares.diskCount() / 32) {
                sinceLook = 0;
                steps += shares.diskCount() / 4;
                if (shares.longestMillis() < bestMillis) {
                    bestMillis = shares.longestMillis();
                    shares.keepAsBest();
                } else if (shares.mark() > MAX_CHANGES_FROM_BEST) {
                    shares.undoTo(0);
                }
            }
        }
        polish();
        if (shares.longestMillis() > bestMillis) {
            shares.undoTo(0);
            polish();
        }
    }

    /** The busiest of a few. */
    private int heavyDisk() {
        int heavy = (int) (random() * shares.diskCount());
        for (int draw = 1; draw < DISKS_DRAWN; draw++) {
            int other = (int) (random() * shares.diskCount());
            heavy = shares.loadMillis(other) > shares.loadMillis(heavy) ? other : heavy;
        }
        steps += STEPS_A_DIVISION;
        return heavy;
    }

    /** Keeps the chain from the first link at which the strain is low enough, or else takes it all back. */
    private boolean tryChain(int firstDisk, double allowedStrain) {
        int start = shares.mark();
        int disk = firstDisk;
        to = -1;
        for (int link = 0; link < MAX_LINKS && chooseLink(disk); link++) {
            int before = shares.mark();
            disk = shares.diskOf(to);
            shares.even(from, to);
            if (shares.share(to) == 0) {
                shares.divide(from, to, 0);
            }
            evenSplits(disk, DEPTH);
            evenSplits(shares.diskOf(from), DEPTH);
            if (link > 0) {
                evenSplits(firstDisk, DEPTH);
            }
            if (shares.strain() < allowedStrain) {
                return true;
            }
            shares.undoTo(before);
            shares.divide(from, to, 0);
            steps += 3 * STEPS_A_DIVISION;
        }
        shares.undoTo(start);
        return false;
    }

    /** Picks a read of this disk, other than the one that it has just taken, and the fragment to read instead. */
    private boolean chooseLink(int disk) {
        int justTaken = to;
        double bestScore = Double.POSITIVE_INFINITY;
        double blurMillis = BLUR_READS * shares.readMillis();
        for (int read = shares.firstOn(disk); read < shares.firstOn(disk + 1); read++) {
            steps++;
            if (shares.share(read) == 0 || read == justTaken) {
                continue;
            }
            int splitWith = shares.partialSibling(read);
            for (int other = shares.sibling(read); other != read; other = shares.sibling(other)) {
                steps++;
                if (splitWith < 0 ? shares.share(other) == 0 : other == splitWith && shares.share(read) < 1) {
                    double score = shares.loadMillis(shares.diskOf(other))
                            + SLOWNESS_WEIGHT * (shares.wholeMillis(other) - shares.wholeMillis(read))
                            + blurMillis * random();
                    if (score < bestScore) {
                        bestScore = score;
                        from = read;
                        to = other;
                    }
                }
            }
        }
        return bestScore < Double.POSITIVE_INFINITY;
    }

    private void evenSplits(int disk, int depth) {
        for (int read = shares.nextPartial(shares.firstOn(disk));
                read >= 0 && read < shares.firstOn(disk + 1);
                read = shares.nextPartial(read + 1)) {
            int other = shares.partialSibling(read);
            double before = shares.share(read);
            shares.even(read, other);
            steps += STEPS_A_DIVISION;
            if (depth > 1 && Math.abs(shares.share(read) - before) > 0.01) {
                evenSplits(shares.diskOf(other), depth - 1);
            }
        }
    }

    /** Splits that share a disk only come to rest together. */
    private void polish() {
        for (int pass = 0; pass < POLISH_PASSES; pass++) {
            for (int read = shares.nextPartial(0); read >= 0; read = shares.nextPartial(read + 1)) {
                int other = shares.partialSibling(read);
                if (other > read) {
                    shares.even(read, other);
                }
            }
        }
    }

    /** A linear congruential generator: this is called for every candidate, and needs little quality. */
    private double random() {
        randomBits = randomBits * 6364136223846793005L + 1442695040888963407L;
        return (randomBits >>> 11) * 0x1p-53;
    }
}
