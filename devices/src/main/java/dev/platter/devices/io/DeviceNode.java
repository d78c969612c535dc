package dev.platter.devices.io;

import static java.util.Objects.requireNonNull;

import dev.platter.devices.PlatterException;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What a path leads to, found without opening it.
 *
 * @param identity equal for all names of the same storage: symlinks, hard links, second device nodes, and a loop
 *     device and its file
 * @param sysfs the kernel's folder for a block device; null for an image file
 */
public record DeviceNode(
        Path path, Object identity, @Nullable Path sysfs) {
    private static final int TYPE_MASK = 0xF000;
    private static final int BLOCK_DEVICE = 0x6000;
    private static final int REGULAR_FILE = 0x8000;

    /** Refuses anything but a block device or a regular file. */
    public static DeviceNode of(Path path) {
        try {
            Map<String, Object> stat = Files.readAttributes(path, "unix:mode,rdev,fileKey");
            int type = (int) requireNonNull(stat.get("mode")) & TYPE_MASK;
            if (type == REGULAR_FILE) {
                return new DeviceNode(path, requireNonNull(stat.get("fileKey")), null);
            }
            if (type != BLOCK_DEVICE) {
                throw new PlatterException(path + " is neither a block device nor an image file; name one of those.");
            }
            long number = (long) requireNonNull(stat.get("rdev"));
            Path sysfs = sysfsOf(number);
            // Loop devices at different offsets of one file are different storage.
            boolean fromStart = attribute(sysfs, "loop/offset").equals(Optional.of("0"));
            return new DeviceNode(
                    path,
                    backingFile(sysfs)
                            .filter(_ -> fromStart)
                            .flatMap(DeviceNode::fileKey)
                            .orElse(number),
                    sysfs);
        } catch (IOException e) {
            throw PlatterException.of("open " + path, e);
        }
    }

    /** The kernel's folder for a device number. */
    static Path sysfsOf(long number) {
        long major = ((number >> 8) & 0xFFF) | ((number >> 32) & 0xFFFFF000L);
        long minor = (number & 0xFF) | ((number >> 12) & 0xFFFFFF00L);
        return Path.of("/sys/dev/block", major + ":" + minor);
    }

    /** Refuses a list that names the same storage twice. */
    public static void requireDistinct(List<Path> paths) {
        Map<Object, Path> seen = new HashMap<>();
        for (Path path : paths) {
            Path earlier = seen.put(of(path).identity(), path);
            if (earlier != null) {
                throw new PlatterException(path + " is named twice"
                        + (earlier.equals(path) ? "" : ", also as " + earlier) + "; name each disk once.");
            }
        }
    }

    /** False for anything else, and for nothing at all. */
    public static boolean isBlockDevice(Path path) {
        try {
            return ((int) Files.getAttribute(path, "unix:mode") & TYPE_MASK) == BLOCK_DEVICE;
        } catch (IOException _) {
            return false;
        }
    }

    public boolean isBlockDevice() {
        return sysfs != null;
    }

    /** One of the kernel's facts about a block device, such as {@code device/model}. */
    public Optional<String> attribute(String name) {
        return sysfs == null ? Optional.empty() : attribute(sysfs, name);
    }

    /** Differs once the device has been unplugged or reset, or the file has been removed or replaced. */
    public String version() {
        if (sysfs == null) {
            return fileKey(path).map(String::valueOf).orElse("");
        }
        return attribute("dev").orElse("") + " "
                + attribute(BlockDevices.wholeDiskOf(sysfs), "diskseq").orElse("") + " "
                + attribute("size").filter("0"::equals).orElse("");
    }

    /** Whether it can only be written in order, as a host-managed SMR drive or a zoned SSD. */
    boolean isHostManaged() {
        return sysfs != null
                && attribute(BlockDevices.wholeDiskOf(sysfs), "queue/zoned").equals(Optional.of("host-managed"));
    }

    /** The file behind a loop device. */
    public Optional<Path> backingFile() {
        return sysfs == null ? Optional.empty() : backingFile(sysfs);
    }

    /** Another loop device on this same storage. The kernel lets a writer go behind its back, so we look. */
    Optional<String> otherLoopDevice() {
        Optional<String> ownNumber = attribute("dev");
        try (DirectoryStream<Path> loops = Files.newDirectoryStream(Path.of("/sys/block"), "loop*")) {
            for (Path loop : loops) {
                boolean overlaps =
                        !isBlockDevice() || attribute(loop, "loop/offset").equals(Optional.of("0"));
                if (overlaps
                        && backingFile(loop).flatMap(DeviceNode::fileKey).equals(Optional.of(identity))
                        && !attribute(loop, "dev").equals(ownNumber)) {
                    return Optional.of("/dev/" + loop.getFileName());
                }
            }
            return Optional.empty();
        } catch (IOException _) {
            return Optional.empty();
        }
    }

    private static Optional<Path> backingFile(Path sysfs) {
        return attribute(sysfs, "loop/backing_file").map(Path::of);
    }

    private static Optional<Object> fileKey(Path file) {
        try {
            return Optional.ofNullable(
                    Files.readAttributes(file, BasicFileAttributes.class).fileKey());
        } catch (IOException _) {
            return Optional.empty();
        }
    }

    /** One of the facts in a sysfs folder. */
    public static Optional<String> attribute(Path sysfs, String name) {
        try {
            return Optional.of(Files.readString(sysfs.resolve(name)).strip()).filter(text -> !text.isEmpty());
        } catch (IOException _) {
            return Optional.empty();
        }
    }
}
