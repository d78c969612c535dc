package dev.platter.api;

import java.util.Arrays;

/**
 * What a retrieval may want to know besides the batch: how the plan will be run, and what the disks' seeks cost. A
 * retrieval that ignores it still makes valid plans. Immutable.
 */
public final class Conditions {
    /** A barrier, on disks whose switch time is the same wherever the reads lie. */
    public static final Conditions THESIS = new Conditions(true, new double[0]);

    private final boolean barrier;
    private final double[] seekMillisPerByte;

    /** The array has each disk's {@linkplain #seekMillis price of seeks}, for each byte from its outer edge. */
    public Conditions(boolean barrier, double[] seekMillisPerByte) {
        this.barrier = barrier;
        this.seekMillisPerByte = seekMillisPerByte.clone();
    }

    /**
     * Whether every disk waits for the last before the next period starts. Without a barrier, more requests come before
     * the disks have finished these, so it matters less that they finish together than that their work is small.
     */
    public boolean hasBarrier() {
        return barrier;
    }

    /** Whether any disk has a price of seeks. */
    public boolean pricesSeeks() {
        return Arrays.stream(seekMillisPerByte).anyMatch(price -> price > 0);
    }

    /**
     * About how much a read of this fragment lengthens its disk's seeks, beside one at the outer edge. Use it to compare
     * a block's fragments: the further out all reads lie, the closer together they are. It is no part of
     * {@link Plan#finishMillis}, whose switch slope already holds an average seek.
     */
    public double seekMillis(Fragment fragment) {
        return fragment.disk() < seekMillisPerByte.length
                ? seekMillisPerByte[fragment.disk()] * fragment.offsetBytes()
                : 0;
    }
}
