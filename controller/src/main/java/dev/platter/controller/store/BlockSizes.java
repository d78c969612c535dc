package dev.platter.controller.store;

import dev.platter.devices.Device;
import dev.platter.devices.WrongCallException;
import dev.platter.devices.units.Units;

/** The sizes that a block may have. */
public final class BlockSizes {
    public static final long MAX_BYTES = 256 * Units.MIB;

    private BlockSizes() {}

    public static int check(long blockBytes) {
        if (blockBytes <= 0 || blockBytes > MAX_BYTES || blockBytes % Device.ALIGNMENT_BYTES != 0) {
            throw new WrongCallException("The block size must be a multiple of 4 KiB, up to "
                    + Units.formatBytes(MAX_BYTES) + " (such as 1MiB), not " + blockBytes + " bytes.");
        }
        return (int) blockBytes;
    }
}
