package dev.platter.devices.io;

import dev.platter.devices.PlatterException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * The kernel's account of the whole disk that a device or file lives on. Nothing here opens that disk.
 *
 * @param identity equal for devices that share one set of heads
 * @param counters the file that counts the disk's I/O, if the kernel has one
 */
public record HostDisk(Object identity, @Nullable Path counters) {
    private static final int COUNTED_SECTOR_BYTES = 512;

    public static HostDisk of(DeviceNode node) {
        try {
            Path sysfs = node.sysfs();
            long fileSystem = (long) Files.getAttribute(node.path(), "unix:dev");
            Path folder = sysfs != null ? sysfs : DeviceNode.sysfsOf(fileSystem);
            if (!Files.exists(folder)) {
                return new HostDisk(sysfs != null ? node.identity() : fileSystem, null);
            }
            Path whole = BlockDevices.wholeDiskOf(folder);
            Object identity = node.backingFile()
                    .filter(Files::exists)
                    .map(file -> of(DeviceNode.of(file)).identity())
                    .orElse(whole);
            return new HostDisk(identity, whole.resolve("stat"));
        } catch (IOException e) {
            throw PlatterException.of("inspect " + node.path(), e);
        }
    }

    /** The bytes that anyone has read from or written to the disk since boot; 0 where they are not counted. */
    public long bytesMoved() {
        if (counters == null) {
            return 0;
        }
        try {
            String[] fields = Files.readString(counters).strip().split("\\s+", -1);
            return (Long.parseLong(fields[2]) + Long.parseLong(fields[6])) * COUNTED_SECTOR_BYTES;
        } catch (IOException _) {
            return 0;
        }
    }
}
