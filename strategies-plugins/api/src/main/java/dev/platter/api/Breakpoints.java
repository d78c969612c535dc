package dev.platter.api;

import java.util.Arrays;

/**
 * The long-step ratio test. As one side's prices rise against the other's, reads cross over one by one, and each takes
 * away part of the excess that drives the rise. This keeps only the first ones, up to the one that uses the excess up,
 * in a heap with that last one on top.
 */
final class Breakpoints {
    private static final int FIRST_CAPACITY = 16;

    private double[] ratios = new double[FIRST_CAPACITY];
    private double[] reliefs = new double[FIRST_CAPACITY];
    private long[] moves = new long[FIRST_CAPACITY];
    private int size;
    private double excess;
    private double totalRelief;
    private double cutoff;

    void reset(double newExcess) {
        excess = newExcess;
        size = 0;
        totalRelief = 0;
        cutoff = Double.POSITIVE_INFINITY;
    }

    /** The ratio at which the rise ends, as far as is known. */
    double cutoff() {
        return cutoff;
    }

    /** Offers a move that must end the rise if it is reached. */
    void offerStop(double ratio, int from, int to) {
        offer(ratio, excess, from, to);
    }

    /** Offers a move that becomes worthwhile once prices have risen by the ratio. */
    void offer(double ratio, double relief, int from, int to) {
        if (ratio >= cutoff) {
            return;
        }
        // Not left to the sums below, whose rounding could let the rise pass a stop.
        while (relief >= excess && size > 0 && ratios[0] >= ratio) {
            dropTop();
        }
        if (size == ratios.length) {
            ratios = Arrays.copyOf(ratios, 2 * size);
            reliefs = Arrays.copyOf(reliefs, 2 * size);
            moves = Arrays.copyOf(moves, 2 * size);
        }
        int hole = size++;
        for (; hole > 0 && ratios[(hole - 1) / 2] < ratio; hole = (hole - 1) / 2) {
            copy((hole - 1) / 2, hole);
        }
        ratios[hole] = ratio;
        reliefs[hole] = relief < excess ? relief : excess;
        moves[hole] = ((long) from << Integer.SIZE) | Integer.toUnsignedLong(to);
        totalRelief += reliefs[hole];
        while (size > 1 && totalRelief - reliefs[0] >= excess) {
            dropTop();
        }
        if (totalRelief >= excess || reliefs[0] == excess) {
            cutoff = ratios[0];
        }
    }

    /** How many moves are kept. Move 0 is the last that is reached, and the others are passed. */
    int size() {
        return size;
    }

    double ratio(int move) {
        return ratios[move];
    }

    int from(int move) {
        return (int) (moves[move] >> Integer.SIZE);
    }

    int to(int move) {
        return (int) moves[move];
    }

    private void dropTop() {
        totalRelief -= reliefs[0];
        int last = --size;
        int hole = 0;
        for (int child = 1; child < size; child = 2 * hole + 1) {
            child += child + 1 < size && ratios[child + 1] > ratios[child] ? 1 : 0;
            if (ratios[child] <= ratios[last]) {
                break;
            }
            copy(child, hole);
            hole = child;
        }
        copy(last, hole);
    }

    private void copy(int from, int to) {
        ratios[to] = ratios[from];
        reliefs[to] = reliefs[from];
        moves[to] = moves[from];
    }
}
