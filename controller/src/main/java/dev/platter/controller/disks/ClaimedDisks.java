package dev.platter.controller.disks;

import dev.platter.devices.Clock;
import dev.platter.devices.Device;
import dev.platter.devices.Parallel;
import dev.platter.devices.PlatterException;
import dev.platter.devices.io.Access;
import dev.platter.devices.io.DeviceFile;
import dev.platter.devices.io.DeviceNode;
import dev.platter.devices.io.DiskIdentity;
import dev.platter.devices.io.PreadDevice;
import dev.platter.devices.io.UdevLocks;
import dev.platter.devices.label.ExistingData;
import dev.platter.devices.label.Format;
import dev.platter.devices.label.Geometry;
import dev.platter.devices.label.OldSignatures;
import dev.platter.devices.label.PartitionTable;
import dev.platter.devices.label.Superblock;
import dev.platter.devices.units.Units;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.stream.IntStream;

/** Devices that are about to be labelled: held exclusively, and all checked before any is written. */
public final class ClaimedDisks implements AutoCloseable {
    private final List<DeviceFile> files = new ArrayList<>();
    private final boolean forced;

    /** Refuses a device that is named twice, in use, too small, or (unless forced) holds anything. */
    public ClaimedDisks(List<Path> paths, int blockBytes, boolean force) {
        forced = force;
        DeviceNode.requireDistinct(paths);
        try {
            for (Path path : paths) {
                DeviceFile file = DeviceFile.open(path, Access.EXCLUSIVE);
                files.add(file);
                checkSize(path.toString(), file.capacityBytes(), blockBytes);
                // This is read even under force, since a disk that hangs should do so before anything is written.
                ExistingData.on(deviceOf(file)).filter(_ -> !force).ifPresent(found -> {
                    throw new PlatterException(
                            path + " holds " + found + "; check the path, or pass --force to destroy what is on it.");
                });
            }
        } catch (RuntimeException e) {
            close();
            throw e;
        }
    }

    static void checkSize(String name, long capacityBytes, int blockBytes) {
        if (Geometry.plan(Format.NEWEST, capacityBytes, blockBytes).dataBytes() < blockBytes) {
            throw new PlatterException(name + " is too small at " + Units.formatBytes(capacityBytes)
                    + "; a disk for blocks of " + Units.formatBytes(blockBytes) + " needs at least "
                    + Units.formatBytes(Geometry.minimumBytes(blockBytes)) + ".");
        }
    }

    public List<DeviceFile> files() {
        return List.copyOf(files);
    }

    /** Gives each disk its first label. No old signature stays where other tools would find it. */
    public void labelAnew(List<Superblock> superblocks) {
        label(superblocks, true);
        // The kernel's records do not show every second path to a drive, but a label that is overwritten through one
        // does.
        for (int index = 0; index < files.size(); index++) {
            UUID found = Superblock.read(deviceOf(files.get(index))).diskId();
            int owner = superblocks.stream().map(Superblock::diskId).toList().indexOf(found);
            if (owner >= 0 && owner != index) {
                throw DiskIdentity.sameDrive(
                        files.get(index).node().path(), files.get(owner).node().path());
            }
        }
    }

    /** Rewrites each disk's partition table and superblocks, and nothing else. */
    public void relabel(List<Superblock> superblocks) {
        label(superblocks, false);
    }

    @Override
    public void close() {
        files.forEach(DeviceFile::close);
    }

    private void label(List<Superblock> superblocks, boolean anew) {
        superblocks.forEach(Superblock::checkSize);
        try (UdevLocks _ = new UdevLocks(files.stream().map(DeviceFile::node).toList())) {
            Parallel.forEach(IntStream.range(0, files.size()).boxed().toList(), index -> {
                DeviceFile file = files.get(index);
                if (anew && (forced || file.node().isBlockDevice())) {
                    OldSignatures.erase(deviceOf(file), superblocks.get(index));
                }
                PartitionTable.write(file, superblocks.get(index));
                superblocks.get(index).write(deviceOf(file));
                file.rereadPartitions();
            });
        }
    }

    private static Device deviceOf(DeviceFile file) {
        return Deadlines.unlessHung(new PreadDevice(file), Clock.SYSTEM);
    }
}
