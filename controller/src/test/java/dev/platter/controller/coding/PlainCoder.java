package dev.platter.controller.coding;

import java.util.Arrays;
import java.util.stream.IntStream;

/** The code of docs/format.md, a symbol at a time, sharing nothing with the real coder. */
record PlainCoder(int need, int fragments) {
    byte[][] encode(byte[][] subblocks) {
        byte[][] all = Arrays.copyOf(subblocks, fragments);
        int parities = fragments - need;
        for (int parity = 0; parity < parities; parity++) {
            byte[] sum = new byte[subblocks[0].length];
            for (int subblock = 0; subblock < need; subblock++) {
                int factor = divide(parities + subblock, parity ^ (parities + subblock));
                for (int at = 0; at < sum.length; at++) {
                    int value = subblocks[subblock][at] & 0xFF;
                    sum[at] ^= (byte)
                            (fragments > 16
                                    ? times(factor, value)
                                    : (times(factor, value >> 4) << 4) | times(factor, value & 15));
                }
            }
            all[need + parity] = sum;
        }
        return all;
    }

    private int divide(int dividend, int divisor) {
        return IntStream.range(0, fragments > 16 ? 256 : 16)
                .filter(quotient -> times(quotient, divisor) == dividend)
                .findFirst()
                .orElseThrow();
    }

    private int times(int left, int right) {
        int product = 0;
        for (int bit = 0; bit < 8; bit++) {
            product ^= ((right >> bit) & 1) * (left << bit);
        }
        int degree = fragments > 16 ? 8 : 4;
        for (int bit = 14; bit >= degree; bit--) {
            product ^= ((product >> bit) & 1) * ((fragments > 16 ? 0x11D : 0x13) << (bit - degree));
        }
        return product;
    }
}
