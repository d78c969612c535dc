package dev.platter.devices.io;

import dev.platter.devices.PlatterException;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Which drive a device is, from the kernel's records alone.
 *
 * @param drives a name for each drive that it lies on. Devices that have one in common fail together
 */
public record DiskIdentity(Optional<String> model, Optional<String> serial, Set<String> drives) {
    public static final DiskIdentity UNKNOWN = new DiskIdentity(Optional.empty(), Optional.empty(), Set.of());

    private static final List<String> WORLD_WIDE_NAMES = List.of("device/wwid", "wwid");

    /** SCSI's page of the unit serial number starts with a header this long. */
    private static final int PAGE_HEADER_BYTES = 4;

    /** An image file counts as a drive of its own, since images are for trying things out. */
    public static DiskIdentity of(DeviceNode node) {
        Path sysfs = node.sysfs();
        if (sysfs == null) {
            return new DiskIdentity(Optional.empty(), Optional.empty(), Set.of("file " + node.identity()));
        }
        List<Path> disks = disksUnder(sysfs);
        return new DiskIdentity(
                joined(disks, disk -> DeviceNode.attribute(disk, "device/model")),
                joined(disks, DiskIdentity::serialOf),
                disks.stream().flatMap(DiskIdentity::namesOf).collect(Collectors.toUnmodifiableSet()));
    }

    /** Refuses devices of which two lie on one drive. */
    public static void requireSeparate(List<Path> paths) {
        DeviceNode.requireDistinct(paths);
        Map<String, Path> seen = new HashMap<>();
        for (Path path : paths) {
            for (String drive : of(DeviceNode.of(path)).drives()) {
                Path earlier = seen.put(drive, path);
                if (earlier != null) {
                    throw sameDrive(path, earlier);
                }
            }
        }
    }

    public static PlatterException sameDrive(Path path, Path other) {
        return new PlatterException(path + " and " + other
                + " are on one drive, and would fail together; give the array each drive once, and whole.");
    }

    public boolean sharesDriveWith(DiskIdentity other) {
        return !Collections.disjoint(drives, other.drives);
    }

    /** Partitions, logical volumes, md arrays and multipath devices all lead to whole disks. */
    private static List<Path> disksUnder(Path sysfs) {
        Path whole = BlockDevices.wholeDiskOf(sysfs);
        List<Path> below = BlockDevices.entriesOf(whole.resolve("slaves"));
        return below.isEmpty()
                ? List.of(whole)
                : below.stream().flatMap(each -> disksUnder(each).stream()).toList();
    }

    private static Stream<String> namesOf(Path disk) {
        Stream<String> backing =
                DeviceNode.attribute(disk, "loop/backing_file").map(Path::of).filter(Files::exists).stream()
                        .flatMap(file -> of(DeviceNode.of(file)).drives().stream());
        // USB bridges often give every drive the same name, and so do virtual machines in names that are not
        // registered.
        Stream<String> registered = first(disk, WORLD_WIDE_NAMES)
                .filter(name -> name.matches("(naa|eui|uuid)\\..*[1-9a-f].*")
                        && !disk.toString().contains("/usb"))
                .stream();
        return Stream.concat(Stream.of(disk.toString()), Stream.concat(backing, registered));
    }

    private static Optional<String> serialOf(Path disk) {
        return first(disk, List.of("device/serial", "serial"))
                .or(() -> serialInPage(disk))
                .or(() -> first(disk, WORLD_WIDE_NAMES));
    }

    private static Optional<String> serialInPage(Path disk) {
        try {
            String page = Files.readString(disk.resolve("device/vpd_pg80"), StandardCharsets.ISO_8859_1);
            return Optional.of(page.substring(Math.min(PAGE_HEADER_BYTES, page.length()))
                            .trim())
                    .filter(text -> !text.isEmpty());
        } catch (IOException _) {
            return Optional.empty();
        }
    }

    private static Optional<String> first(Path disk, List<String> attributes) {
        return attributes.stream()
                .flatMap(name -> DeviceNode.attribute(disk, name).stream())
                .findFirst();
    }

    private static Optional<String> joined(List<Path> disks, Function<Path, Optional<String>> fact) {
        return disks.stream()
                .flatMap(disk -> fact.apply(disk).stream())
                .distinct()
                .reduce((one, other) -> one + " + " + other);
    }
}
