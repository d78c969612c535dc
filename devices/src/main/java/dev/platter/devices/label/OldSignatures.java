package dev.platter.devices.label;

import static dev.platter.devices.units.Units.MIB;

import dev.platter.devices.ByteRange;
import dev.platter.devices.Device;
import java.util.Arrays;
import java.util.List;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** Erases what other tools would still take for a file system or a RAID member, on a disk that gets its first label. */
public final class OldSignatures {
    /** The furthest that blkid looks is LUKS2's last spare header, at 4 MiB. */
    private static final long START_BYTES = 5 * MIB;

    /** md, ZFS and firmware RAID keep labels near the end. */
    private static final long END_BYTES = 2 * MIB;

    /** btrfs can bring a file system back from the spare superblocks here. */
    private static final List<Long> BTRFS_SPARE_BYTES = List.of(64 * MIB, 256 * 1024 * MIB);

    private OldSignatures() {}

    /** Zeroes both ends of the disk, and of each partition that it will have. What is blank is not written, so images stay sparse. */
    public static void erase(Device device, Superblock superblock) {
        long wholeBytes = superblock.geometry().capacityBytes() / MIB * MIB;
        byte[] zeros = new byte[(int) MIB];
        Stream.concat(Stream.of(new ByteRange(0, wholeBytes)), PartitionTable.partitionsOf(superblock).stream())
                .flatMapToLong(OldSignatures::mebibytesOf)
                .distinct()
                .sorted()
                .filter(atByte -> !Arrays.equals(device.readBytes(atByte, zeros.length), zeros))
                .forEach(atByte -> device.writeBytes(atByte, zeros));
    }

    private static LongStream mebibytesOf(ByteRange range) {
        long lengthBytes = range.lengthBytes();
        return LongStream.concat(
                        LongStream.iterate(-END_BYTES, atByte -> atByte < START_BYTES, atByte -> atByte + MIB)
                                .map(atByte -> atByte < 0 ? lengthBytes + atByte : atByte),
                        BTRFS_SPARE_BYTES.stream().mapToLong(Long::longValue))
                .filter(atByte -> atByte >= 0 && atByte < lengthBytes)
                .map(atByte -> range.startByte() + atByte);
    }
}
