package dev.platter.controller.coding;

/** Arithmetic on polynomials over GF(2) of fewer than {@code bits} terms, written as numbers. Adding is XOR. */
enum GaloisField {
    /** Modulo x^4 + x + 1. */
    FOUR_BITS(4, 0x13),

    /** Modulo x^8 + x^4 + x^3 + x^2 + 1. */
    EIGHT_BITS(8, 0x11D);

    private final int bits;
    private final int modulus;

    GaloisField(int bits, int modulus) {
        this.bits = bits;
        this.modulus = modulus;
    }

    /** The smaller one takes half the work, and has elements for only so many fragments. */
    static GaloisField forFragments(int fragments) {
        return fragments <= 1 << FOUR_BITS.bits ? FOUR_BITS : EIGHT_BITS;
    }

    int times(int one, int other) {
        int product = 0;
        for (int bit = bits - 1; bit >= 0; bit--) {
            product <<= 1;
            product ^= ((product >> bits) * modulus) ^ (((other >> bit) & 1) * one);
        }
        return product;
    }

    /** By Fermat: the power 2^bits - 2. */
    int inverse(int element) {
        int power = 1;
        for (int bit = 1, square = element; bit < bits; bit++) {
            square = times(square, square);
            power = times(power, square);
        }
        return power;
    }
}
