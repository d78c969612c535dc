package dev.platter.devices.label;

import static dev.platter.devices.units.Units.MIB;

import dev.platter.devices.Device;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** Looks for someone's data where labelling would write. Any byte but zero counts; signatures only name it. */
public final class ExistingData {
    static final int FRONT_BYTES = 4 * (int) MIB;

    private record Signature(int offsetBytes, String magic, String name) {
        boolean isIn(byte[] front) {
            byte[] bytes = magic.getBytes(StandardCharsets.ISO_8859_1);
            return Arrays.equals(front, offsetBytes, offsetBytes + bytes.length, bytes, 0, bytes.length);
        }
    }

    private static final List<Signature> SIGNATURES = List.of(
            new Signature((int) Geometry.FRONT_SUPERBLOCK_BYTE, Superblock.MAGIC, "a Platter array's label"),
            new Signature(512, "EFI PART", "a GPT partition table"),
            new Signature(4096, "EFI PART", "a GPT partition table"),
            new Signature(0, "LUKS", "an encrypted LUKS volume"),
            new Signature(0, "XFSB", "an XFS file system"),
            new Signature(0x10040, "_BHRfS_M", "a btrfs file system"),
            new Signature(3, "NTFS", "an NTFS file system"),
            new Signature(512, "LABELONE", "an LVM volume"),
            new Signature(4086, "SWAPSPACE2", "swap space"),
            new Signature(4096, "\374N+\251", "a Linux md RAID member"),
            new Signature(0x438, "S\357", "an ext file system"),
            new Signature(510, "U\252", "a partition table or a FAT file system"));

    private ExistingData() {}

    /** What the device holds, such as "an XFS file system", or nothing if both its ends are blank. */
    public static Optional<String> on(Device device) {
        byte[] front = device.readBytes(0, FRONT_BYTES);
        if (!isBlank(front)) {
            return Optional.of(SIGNATURES.stream()
                    .filter(signature -> signature.isIn(front))
                    .map(Signature::name)
                    .findFirst()
                    .orElse("data at its start"));
        }
        // Older md arrays, ZFS and GPT keep labels at the end.
        byte[] back = device.readBytes(
                Geometry.backSuperblockByte(device.capacityBytes()), Geometry.backBytes(device.capacityBytes()));
        return isBlank(back) ? Optional.empty() : Optional.of("data at its end");
    }

    private static boolean isBlank(byte[] bytes) {
        return Arrays.equals(bytes, new byte[bytes.length]);
    }
}
