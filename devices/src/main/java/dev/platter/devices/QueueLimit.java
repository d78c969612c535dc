package dev.platter.devices;

/**
 * How much a drive is given at once.
 *
 * @param depth the most commands
 * @param commandBytes Linux splits a longer transfer, and each part takes a place in the drive's queue
 * @param maxBytes bounds the work that an urgent read can find ahead of it
 */
public record QueueLimit(int depth, long commandBytes, long maxBytes) {
    public static final int MAX_DEPTH = 256;

    /** Stands for a limit that is not known, or not wanted. */
    public static final long UNLIMITED_BYTES = 1L << 40;

    /** This many transfers, however long they are. */
    public static QueueLimit ofTransfers(int depth) {
        return new QueueLimit(depth, UNLIMITED_BYTES, UNLIMITED_BYTES);
    }

    public int commandsFor(long lengthBytes) {
        return (int) Math.max(1, Math.ceilDiv(lengthBytes, commandBytes));
    }

    /** Whether a drive may have all this at once. With any queue it may have two transfers, so that it never idles. */
    public boolean allows(int transfers, long commands, long bytes) {
        return transfers <= Math.min(2, depth) || (commands <= depth && bytes <= maxBytes);
    }
}
