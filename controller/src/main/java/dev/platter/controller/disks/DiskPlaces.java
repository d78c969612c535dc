package dev.platter.controller.disks;

import dev.platter.controller.catalog.DiskEntry;
import dev.platter.devices.PlatterException;
import dev.platter.devices.io.BlockDevices;
import dev.platter.devices.io.DeviceNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Where to look for a disk: at its last path, among the images in the array's directory, and among the block devices of
 * its very size. So the machine's other disks are not even opened.
 */
final class DiskPlaces {
    private DiskPlaces() {}

    static List<OpenDisk.Place> of(DiskEntry disk, Path directory) {
        boolean wasImage = Files.isRegularFile(disk.path()) || isImage(disk.path());
        List<Path> devices =
                wasImage ? List.of() : BlockDevices.ofSize(disk.geometry().capacityBytes());
        Set<Path> seen = new HashSet<>();
        List<OpenDisk.Place> places = new ArrayList<>();
        for (Path path : Stream.of(List.of(disk.path()), imagesIn(directory), devices)
                .flatMap(List::stream)
                .toList()) {
            try {
                if (seen.add(path.toRealPath())) {
                    places.add(new OpenDisk.Place(path, versionOf(DeviceNode.of(path))));
                }
            } catch (IOException | PlatterException _) {
                // There is nothing that could be a disk.
            }
        }
        return places;
    }

    static boolean isSame(Path one, Path other) {
        try {
            return one.toAbsolutePath()
                            .normalize()
                            .equals(other.toAbsolutePath().normalize())
                    || Files.isSameFile(one, other);
        } catch (IOException _) {
            return false;
        }
    }

    /** A file may still be being copied in. */
    private static String versionOf(DeviceNode node) throws IOException {
        return node.version() + (node.isBlockDevice() ? "" : " " + Files.size(node.path()));
    }

    private static boolean isImage(Path path) {
        return path.toString().endsWith(".img");
    }

    private static List<Path> imagesIn(Path directory) {
        try (Stream<Path> files = Files.list(directory)) {
            return files.filter(DiskPlaces::isImage).sorted().toList();
        } catch (IOException e) {
            throw PlatterException.of("list " + directory, e);
        }
    }
}
