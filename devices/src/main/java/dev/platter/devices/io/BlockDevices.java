package dev.platter.devices.io;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The kernel's list of block devices. Nothing here opens one. */
public final class BlockDevices {
    private static final long COUNTED_SECTOR_BYTES = 512;

    private BlockDevices() {}

    /** Those of just this size, but for the parts of another device, such as the paths of a multipath device. */
    public static List<Path> ofSize(long capacityBytes) {
        return entriesOf(Path.of("/sys/class/block")).stream()
                .filter(sysfs -> DeviceNode.attribute(sysfs, "size")
                                .equals(Optional.of(Long.toString(capacityBytes / COUNTED_SECTOR_BYTES)))
                        && entriesOf(sysfs.resolve("holders")).isEmpty())
                .map(BlockDevices::nodeOf)
                .filter(DeviceNode::isBlockDevice)
                .toList();
    }

    /** The folder of the disk that a partition is on, or else the device's own. */
    static Path wholeDiskOf(Path sysfs) {
        try {
            Path real = sysfs.toRealPath();
            return Files.exists(real.resolve("partition")) ? requireNonNull(real.getParent()) : real;
        } catch (IOException _) {
            return sysfs;
        }
    }

    /** The kernel writes a slash in a device's name as an exclamation mark. */
    static Path nodeOf(Path sysfs) {
        return Path.of("/dev", String.valueOf(sysfs.getFileName()).replace('!', '/'));
    }

    /** None if the folder is not there. */
    static List<Path> entriesOf(Path folder) {
        try (Stream<Path> entries = Files.list(folder)) {
            return entries.sorted().toList();
        } catch (IOException | UncheckedIOException _) {
            return List.of();
        }
    }
}
