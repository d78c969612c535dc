package dev.platter.api;

import java.util.Locale;

/** How a block becomes fragments. */
public enum Scheme {
    /** Every fragment is a whole copy, and one is enough. */
    REPLICAS,
    /** The block is cut into subblocks, and all are needed. */
    STRIPES,
    /** Subblocks and their XOR, of which all but one are needed. */
    PARITY,
    /** Subblocks and two or more Reed-Solomon parities, of which any as many as there are subblocks will do. */
    ERASURE;

    private static final int MOST_ERASURE_FRAGMENTS = 256;

    /**
     * The scheme in which any {@code need} of {@code fragments} rebuild a block.
     *
     * @throws IllegalArgumentException if there is none
     */
    public static Scheme of(int need, int fragments) {
        if (need < 1 || fragments < need || (need > 1 && fragments > Math.max(need + 1, MOST_ERASURE_FRAGMENTS))) {
            throw new IllegalArgumentException(
                    "no coding rebuilds a block from " + need + " of " + fragments + " fragments");
        }
        if (need == 1) {
            return REPLICAS;
        }
        return fragments == need ? STRIPES : fragments == need + 1 ? PARITY : ERASURE;
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
