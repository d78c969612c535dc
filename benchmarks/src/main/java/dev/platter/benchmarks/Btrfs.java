package dev.platter.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A new btrfs RAID1 on some devices, mounted until this is closed. It needs root. */
record Btrfs(Path mount, List<Path> devices) implements AutoCloseable {
    static Btrfs make(List<Path> devices, Path mount) throws IOException {
        Programs.run(Programs.command(Stream.concat(
                        Stream.of("mkfs.btrfs --quiet --force --nodiscard --data raid1 --metadata raid1"),
                        devices.stream())
                .toArray()));
        Programs.run(Programs.command(
                "mount -o",
                devices.stream().map(device -> "device=" + device).collect(Collectors.joining(",", "noatime,", "")),
                devices.getFirst(),
                Files.createDirectories(mount)));
        return new Btrfs(mount, devices);
    }

    /** Mounts it again for reading, without any device that does not answer. One that is left in fails every sector anew. */
    void remountDegraded() {
        close();
        Programs.run(Stream.concat(
                        Stream.of("sh", "-c", """
                            for device; do btrfs device scan "$device"; done >/dev/null 2>&1
                            for device; do mount -o ro,degraded "$device" "$0" 2>/dev/null && exit; done
                            """, mount.toString()),
                        devices.stream().map(Path::toString))
                .toList());
    }

    void sync() {
        Programs.run(Programs.command("sync --file-system", mount));
    }

    @Override
    public void close() {
        Programs.run(Programs.command("umount", mount));
    }
}
