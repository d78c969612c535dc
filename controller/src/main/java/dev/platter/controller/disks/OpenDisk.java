package dev.platter.controller.disks;

import dev.platter.devices.Clock;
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

        /** That of its devices, for one that has not answered yet. */
        default int queueDepth() {
            return 1;
        }

        /** The time that its devices keep. */
        default Clock clock() {
            return Clock.SYSTEM;
        }
    }

    public static Opener with(Engine engine) {
        return new Opener() {
            @Override
            public OpenDisk open(Path path, Access access) {
                DeviceFile file = DeviceFile.open(path, access);
                return new OpenDisk(path, engine.on(file), file.directIoCaveat());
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
