package dev.platter.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A new btrfs RAID1 on some devices, mounted until this is closed. It needs root. */
record Btrfs(Path mount) implements AutoCloseable {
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
        return new Btrfs(mount);
    }

    void sync() {
        Programs.run(Programs.command("sync --file-system", mount));
    }

    @Override
    public void close() {
        Programs.run(Programs.command("umount", mount));
    }
}
