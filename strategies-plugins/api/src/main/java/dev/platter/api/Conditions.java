package dev.platter.api;

import java.util.Arrays;
import java.util.BitSet;

/**
 * What a retrieval may want to know besides the batch: how the plan will be run, what the disks' seeks cost, and when requests are due. A
 * retrieval that ignores it still makes valid plans. Immutable.
 */
public final class Conditions {
    /** A barrier, on disks whose switch time is the same wherever the reads lie. */
    public static final Conditions THESIS = new Conditions(true, new double[0]);

    private final boolean barrier;
    private final double[] seekMillisPerByte;
    private final double[] dueMillis;
    private final BitSet optional;

    /** The array has each disk's {@linkplain #seekMillis price of seeks}, for each byte from its outer edge. */
    public Conditions(boolean barrier, double[] seekMillisPerByte) {
        this(barrier, seekMillisPerByte.clone(), new double[0], new BitSet());
    }

    private Conditions(boolean barrier, double[] seekMillisPerByte, double[] dueMillis, BitSet optional) {
        this.barrier = barrier;
        this.seekMillisPerByte = seekMillisPerByte;
        this.dueMillis = dueMillis;
        this.optional = optional;
    }

    /**
     * These conditions for one batch, whose requests have these {@linkplain #dueMillis deadlines}, and of which these are {@linkplain #isOptional optional}.
     *
     * @since API version 2
     */
    public Conditions withDeadlines(double[] dueMillisByRequest, BitSet optionalRequests) {
        return new Conditions(
                barrier, seekMillisPerByte, dueMillisByRequest.clone(), (BitSet) optionalRequests.clone());
    }

    /**
     * How long from now the request's stream may run dry, which can be held against {@link Plan#finishMillis}. It is negative for one that is late already, 0 for a start, and infinite where there is no deadline.
     *
     * @since API version 2
     */
    public double dueMillis(int request) {
        return request < dueMillis.length ? dueMillis[request] : Double.POSITIVE_INFINITY;
    }

    /**
     * Whether the request only fills spare time, as reading far ahead does. {@linkplain Plan#defer Deferring} it is no hiccup: it is offered again, and is no longer optional once it is nearly due or the disks are idle.
     *
     * @since API version 2
     */
    public boolean isOptional(int request) {
        return optional.get(request);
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
