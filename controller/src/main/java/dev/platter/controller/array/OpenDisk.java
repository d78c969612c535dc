package dev.platter.controller.array;

import dev.platter.devices.Device;
import dev.platter.devices.io.Access;
import dev.platter.devices.io.DeviceFile;
import dev.platter.devices.io.Engine;
import java.nio.file.Path;
import java.util.Optional;

/** A device that has been opened by path, and why its reads may come from memory, if they may. */
public record OpenDisk(Path path, Device device, Optional<String> directIoCaveat) {
    /** How an array reaches its disks: an I/O engine, or a test's faulty one. */
    @FunctionalInterface
    public interface Opener {
        OpenDisk open(Path path, Access access);
    }

    public static Opener with(Engine engine) {
        return (path, access) -> {
            DeviceFile file = DeviceFile.open(path, access);
            return new OpenDisk(path, engine.on(file), file.directIoCaveat());
        };
    }

    /** Opens with the engine that works everywhere, at the depth of the disk's profile. */
    public static OpenDisk open(Path path, Access access) {
        return with(Engine.THREADS).open(path, access);
    }
}
