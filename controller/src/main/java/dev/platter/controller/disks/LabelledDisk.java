package dev.platter.controller.disks;

import dev.platter.devices.io.Access;
import dev.platter.devices.label.Superblock;
import java.nio.file.Path;

/** An open device, and the label that it carries. */
record LabelledDisk(OpenDisk disk, Superblock label) {
    /** It waits for the disk, so it belongs in a {@link DiskCall}. */
    static LabelledDisk open(OpenDisk.Opener opener, Path path, Access access) {
        OpenDisk disk = opener.open(path, access);
        try {
            return new LabelledDisk(disk, Superblock.read(MetadataDevice.alone(disk.device(), () -> {})));
        } catch (RuntimeException e) {
            disk.device().close();
            throw e;
        }
    }

    void close() {
        disk.device().close();
    }
}
