package dev.platter.controller.store;

import dev.platter.api.Layout;
import dev.platter.api.Scheme;
import dev.platter.devices.Device;
import dev.platter.devices.WrongCallException;
import dev.platter.devices.profile.Profile;
import dev.platter.devices.units.Units;
import java.util.List;

/** The sizes that a block may have. */
public final class BlockSizes {
    public static final long MAX_BYTES = 256 * Units.MIB;

    /** What a seek costs hardly counts beside a block of this length, and longer ones gain nothing more. */
    private static final int HARD_DISK_BYTES = 16 << 20;

    /** A hard disk reads this much for several times as long as it seeks. */
    public static final int LEAST_FRAGMENT_BYTES = 4 << 20;

    private static final int OTHER_BYTES = 1 << 20;

    /** Random placement needs some blocks on each disk to even out. */
    private static final int LEAST_BLOCKS_A_DISK = 32;

    private static final double PRESENT_DAY_BYTES_PER_SECOND = 100e6;
    private static final double SEEKING_MILLIS = 1.5;

    private BlockSizes() {}

    /** The default for an array of these disks. */
    public static int suiting(List<Profile> profiles) {
        boolean hardDisks = profiles.stream()
                .anyMatch(profile -> profile.perReadMillis() >= SEEKING_MILLIS
                        && profile.zones().getFirst().bytesPerSecond() >= PRESENT_DAY_BYTES_PER_SECOND);
        return hardDisks
                        && profiles.stream()
                                .allMatch(profile -> profile.capacityBytes() / LEAST_BLOCKS_A_DISK >= HARD_DISK_BYTES)
                ? HARD_DISK_BYTES
                : OTHER_BYTES;
    }

    /** Blocks for hard disks grow with a wide code, so that its fragments stay worth their seeks. */
    public static int forCode(int arrayBlockBytes, Layout layout) {
        return layout.scheme() == Scheme.ERASURE && arrayBlockBytes >= HARD_DISK_BYTES
                ? (int) Math.clamp((long) layout.need() * LEAST_FRAGMENT_BYTES, arrayBlockBytes, MAX_BYTES)
                : arrayBlockBytes;
    }

    /** The array's block size, or a smaller one for a title that might not go in with that. Each disk can be left with almost
     * a block's room that is of no use, and an upload holds three blocks in memory. Redundancy is taken to double both.
     *
     * @param sizeBytes negative if it is not known
     */
    public static int fitting(int arrayBlockBytes, long sizeBytes, long freeBytes, int disks, long memoryBytes) {
        int bytes = arrayBlockBytes;
        while (bytes / 2 >= OTHER_BYTES && (sizeBytes < 0 || sizeBytes > OTHER_BYTES)) {
            double roomBytes = 2 * ((double) disks * bytes + (sizeBytes < 0 ? (double) disks * bytes : sizeBytes));
            long bufferBytes = 2 * Math.min(sizeBytes < 0 ? Long.MAX_VALUE : sizeBytes, 3L * bytes);
            if (roomBytes <= freeBytes && bufferBytes <= memoryBytes) {
                break;
            }
            bytes = (int) Device.alignUp(bytes / 2);
        }
        return bytes;
    }

    public static int check(long blockBytes) {
        if (blockBytes <= 0 || blockBytes > MAX_BYTES || blockBytes % Device.ALIGNMENT_BYTES != 0) {
            throw new WrongCallException("The block size must be a multiple of 4 KiB, up to "
                    + Units.formatBytes(MAX_BYTES) + " (such as 1MiB), not " + blockBytes + " bytes.");
        }
        return (int) blockBytes;
    }
}
