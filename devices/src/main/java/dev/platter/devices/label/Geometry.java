package dev.platter.devices.label;

import static dev.platter.devices.units.Units.MIB;

import dev.platter.devices.Device;
import dev.platter.devices.profile.Profile;

/**
 * Where things lie on a disk. Every boundary is a whole number of MiB, whatever the sector size.
 *
 * <pre>
 * 0     1 MiB        2 MiB                    dataStart     dataEnd
 * | GPT | superblock | journal A | journal B | slots ...    | superblock | GPT | a part of a MiB, if any
 *       |--------- metadata partition -------|-- zones -----|
 * </pre>
 *
 * @param journalBytes the length of each of the two journal areas. In format 2 they may go on among the slots
 */
public record Geometry(long capacityBytes, long journalBytes) {
    public static final long FRONT_SUPERBLOCK_BYTE = MIB;

    /** A page of zeros before the first partition. Writing it again shows whether the disk takes writes. */
    public static final long BLANK_PAGE_BYTE = MIB - Device.ALIGNMENT_BYTES;

    /** Room in a journal area for each block's worth of disk: the records of some 15 subblocks. */
    private static final long JOURNAL_BYTES_PER_BLOCK = 16 * 32;

    /** A block of few pages cannot be cut into many subblocks, and needs less. */
    private static final long DISK_BYTES_PER_JOURNAL_BYTE = 128;

    /** A journal that can grow starts with what a disk full of large titles needs. */
    private static final long DISK_BYTES_PER_FIRST_JOURNAL_BYTE = 1024;

    /** The geometry for a new disk, which may be too small to hold a block. */
    public static Geometry plan(Format format, long capacityBytes, long blockBytes) {
        long wantedBytes = format == Format.ONE
                ? Math.min(
                        capacityBytes / blockBytes * JOURNAL_BYTES_PER_BLOCK,
                        capacityBytes / DISK_BYTES_PER_JOURNAL_BYTE)
                : capacityBytes / DISK_BYTES_PER_FIRST_JOURNAL_BYTE;
        return new Geometry(capacityBytes, Math.max(1, Math.ceilDiv(wantedBytes, MIB)) * MIB);
    }

    /** The smallest disk that holds one block. */
    public static long minimumBytes(long blockBytes) {
        return (6 + Math.ceilDiv(blockBytes, MIB)) * MIB;
    }

    public static long backSuperblockByte(long capacityBytes) {
        return capacityBytes / MIB * MIB - 2 * MIB;
    }

    /** The length from the back superblock to the end of the last whole page. */
    static int backBytes(long capacityBytes) {
        return (int) (capacityBytes - backSuperblockByte(capacityBytes))
                / Device.ALIGNMENT_BYTES
                * Device.ALIGNMENT_BYTES;
    }

    /** Where journal area 0 or 1 starts. */
    public long journalStartByte(int area) {
        return 2 * MIB + area * journalBytes;
    }

    public long dataStartByte() {
        return journalStartByte(2);
    }

    public long dataEndByte() {
        return backSuperblockByte(capacityBytes);
    }

    public long dataBytes() {
        return dataEndByte() - dataStartByte();
    }

    /** The byte at a position from 0, the first of the slots, to 1, their end. */
    public long byteAt(double position) {
        return dataStartByte() + (long) (position * dataBytes());
    }

    /** Zeroes all that marks the disk as Platter's, so that it can be used again without force. */
    public void blankLabel(Device device) {
        device.writeBytes(0, new byte[ExistingData.FRONT_BYTES]);
        device.writeBytes(dataEndByte(), new byte[backBytes(capacityBytes)]);
        device.sync();
    }

    /** The profile, for this disk. */
    public Profile fit(Profile profile) {
        return profile.fittedTo(capacityBytes, dataStartByte(), dataEndByte());
    }
}
