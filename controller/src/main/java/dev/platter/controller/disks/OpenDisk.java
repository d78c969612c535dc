package dev.platter.controller.disks;

import dev.platter.controller.catalog.DiskEntry;
import dev.platter.devices.Clock;
import dev.platter.devices.Device;
import dev.platter.devices.io.Access;
import dev.platter.devices.io.DeviceFile;
import dev.platter.devices.io.DeviceNode;
import dev.platter.devices.io.DiskIdentity;
import dev.platter.devices.io.Engine;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;

/**
 * A device that has been opened by path.
 *
 * @param directIoCaveat why its reads may come from memory, if they may
 * @param version its {@link DeviceNode#version}, or empty if that is not known
 * @param isGone whether it has been unplugged, reset or deleted since, so that it must be opened anew
 */
public record OpenDisk(
        Path path,
        Device device,
        Optional<String> directIoCaveat,
        DiskIdentity identity,
        String version,
        BooleanSupplier isGone) {
    /** Somewhere to look for a disk. The version changes when another device or file takes the path. */
    public record Place(Path path, String version) {}

    /** How an array reaches its disks: an I/O engine, or a test's faulty one. */
    @FunctionalInterface
    public interface Opener {
        OpenDisk open(Path path, Access access);

        /** That of its devices, for one that has not answered yet. */
        default int queueDepth() {
            return 1;
        }

        /** The time that its devices keep. */
        default Clock clock() {
            return Clock.SYSTEM;
        }

        /** Where the disk may be now, its last known path first. It opens nothing. */
        default List<Place> placesOf(DiskEntry disk, Path directory) {
            return DiskPlaces.of(disk, directory);
        }
    }

    public OpenDisk(Path path, Device device, Optional<String> directIoCaveat) {
        this(path, device, directIoCaveat, DiskIdentity.UNKNOWN, "", () -> false);
    }

    public static Opener with(Engine engine) {
        return new Opener() {
            @Override
            public OpenDisk open(Path path, Access access) {
                DeviceFile file = DeviceFile.open(path, access);
                DeviceNode node = file.node();
                String version = node.version();
                return new OpenDisk(
                        path,
                        engine.on(file),
                        file.directIoCaveat(),
                        DiskIdentity.of(node),
                        version,
                        () -> !node.version().equals(version));
            }

            @Override
            public int queueDepth() {
                return engine.queueDepth();
            }
        };
    }

    /** Opens with the engine that works everywhere, at the depth of the disk's profile. */
    public static OpenDisk open(Path path, Access access) {
        return with(Engine.THREADS).open(path, access);
    }
}
