package dev.platter.api;

/**
 * A replica, subblock or parity subblock that can be read.
 *
 * @param disk an index into {@link Batch#disks()}
 * @param offsetBytes where it starts on the disk; lower is further out
 * @param lengthBytes its length
 * @param transferMillis the time to read all of it, without switching
 */
public record Fragment(int disk, long offsetBytes, long lengthBytes, double transferMillis) {
    /** A fragment of which only the time is known. */
    public Fragment(int disk, double transferMillis) {
        this(disk, 0, 0, transferMillis);
    }
}
