package dev.platter.devices.testing;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** A loop device over a test's own image file. */
public record LoopDevice(Path path) implements AutoCloseable {
    public static LoopDevice attach(Path image, int sectorBytes, String... options) {
        Tools.assumeRoot();
        Tools.assume(Files.exists(Path.of("/dev/loop-control")), "needs loop devices");
        List<Object> arguments = new ArrayList<>(List.of(options));
        arguments.addAll(List.of("--find", "--show", "--sector-size", sectorBytes, image));
        return new LoopDevice(Path.of(Tools.run("losetup", arguments.toArray())
                .strip()
                .lines()
                .toList()
                .getLast()));
    }

    @Override
    public void close() {
        Tools.run("losetup", "--detach", path);
    }
}
