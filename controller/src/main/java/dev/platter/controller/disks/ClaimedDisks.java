package dev.platter.controller.disks;

import dev.platter.devices.Parallel;
import dev.platter.devices.PlatterException;
import dev.platter.devices.io.Access;
import dev.platter.devices.io.DeviceFile;
import dev.platter.devices.io.DeviceNode;
import dev.platter.devices.io.PreadDevice;
import dev.platter.devices.label.ExistingData;
import dev.platter.devices.label.Format;
import dev.platter.devices.label.Geometry;
import dev.platter.devices.label.PartitionTable;
import dev.platter.devices.label.Superblock;
import dev.platter.devices.units.Units;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Devices that are about to be labelled: held exclusively, and all checked before any is written. */
public final class ClaimedDisks implements AutoCloseable {
    private final List<DeviceFile> files = new ArrayList<>();

    /** Refuses a device that is named twice, in use, too small, or (unless forced) holds anything. */
    public ClaimedDisks(List<Path> paths, int blockBytes, boolean force) {
        DeviceNode.requireDistinct(paths);
        try {
            for (Path path : paths) {
                DeviceFile file = DeviceFile.open(path, Access.EXCLUSIVE);
                files.add(file);
                checkSize(path.toString(), file.capacityBytes(), blockBytes);
                if (!force) {
                    ExistingData.on(new PreadDevice(file)).ifPresent(found -> {
                        throw new PlatterException(path + " holds " + found
                                + "; check the path, or pass --force to destroy what is on it.");
                    });
                }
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

    /** Writes each disk's partition table and superblocks. */
    public void label(List<Superblock> superblocks) {
        superblocks.forEach(Superblock::checkSize);
        Parallel.forEach(IntStream.range(0, files.size()).boxed().toList(), index -> {
            DeviceFile file = files.get(index);
            PartitionTable.write(file, superblocks.get(index));
            superblocks.get(index).write(new PreadDevice(file));
            file.rereadPartitions();
        });
    }

    @Override
    public void close() {
        files.forEach(DeviceFile::close);
    }
}
