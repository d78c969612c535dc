package dev.platter.controller.coding;

import java.lang.foreign.ValueLayout;

/** The inner loops of coding. The JIT compiler vectorises them only while they are this short, and all arrays share one index. */
final class RowLoops {
    static final ValueLayout.OfLong WORD = ValueLayout.JAVA_LONG_UNALIGNED;

    private static final long NIBBLE_TOPS = 0x8888888888888888L;
    private static final long BYTE_TOPS = 0x8080808080808080L;

    /** The modulus of {@link GaloisField#EIGHT_BITS} without its highest term, in each byte. */
    private static final long BYTE_REMAINDERS = 0x1D1D1D1D1D1D1D1DL;

    private RowLoops() {}

    static void set(long[] sum, long[] first, long[] second, long[] third, long[] fourth, int words) {
        for (int word = 0; word < words; word++) {
            sum[word] = first[word] ^ second[word] ^ third[word] ^ fourth[word];
        }
    }

    static void add(long[] sum, long[] first, long[] second, long[] third, long[] fourth, int words) {
        for (int word = 0; word < words; word++) {
            sum[word] ^= first[word] ^ second[word] ^ third[word] ^ fourth[word];
        }
    }

    /** A bit that is shifted out of a nibble comes back as x + 1. */
    static void doubleNibblesAndAdd(long[] sum, long[] first, long[] second, long[] third, long[] fourth, int words) {
        for (int word = 0; word < words; word++) {
            long tops = sum[word] & NIBBLE_TOPS;
            sum[word] = ((sum[word] ^ tops) << 1)
                    ^ (tops >>> 3)
                    ^ (tops >>> 2)
                    ^ first[word]
                    ^ second[word]
                    ^ third[word]
                    ^ fourth[word];
        }
    }

    /** The subtraction turns each byte's top bit into a mask of that byte. */
    static void doubleBytesAndAdd(long[] sum, long[] first, long[] second, long[] third, long[] fourth, int words) {
        for (int word = 0; word < words; word++) {
            long tops = sum[word] & BYTE_TOPS;
            sum[word] = ((sum[word] ^ tops) << 1)
                    ^ (((tops << 1) - (tops >>> 7)) & BYTE_REMAINDERS)
                    ^ first[word]
                    ^ second[word]
                    ^ third[word]
                    ^ fourth[word];
        }
    }
}
