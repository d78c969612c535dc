package dev.platter.devices.label;

/** The layout of an array's labels, journals and catalog. */
public enum Format {
    /** One block size, slots of that size, one checksum a block, and plain names. */
    ONE,
    /** Block sizes by title, slots of any length, checksums by piece, and folders. */
    TWO;

    public static final Format NEWEST = TWO;

    /** For a version that is known not to be too new. */
    public static Format of(int version) {
        return version < 2 ? ONE : TWO;
    }

    public int version() {
        return this == ONE ? 1 : 2;
    }
}
