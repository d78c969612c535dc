package dev.platter.controller.disks;

import dev.platter.controller.catalog.Catalog;
import dev.platter.controller.catalog.DiskEntry;
import dev.platter.controller.store.BlockSizes;
import dev.platter.controller.store.Profiler;
import dev.platter.devices.Device;
import dev.platter.devices.PlatterException;
import dev.platter.devices.WrongCallException;
import dev.platter.devices.io.DeviceFile;
import dev.platter.devices.label.Geometry;
import dev.platter.devices.label.Superblock;
import dev.platter.devices.profile.Profile;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.UUID;
import java.util.stream.IntStream;

/**
 * An array that is to be made.
 *
 * @param paced whether its disks are held to their profiles' pace
 */
public record NewArray(Path directory, int blockBytes, boolean paced) {
    public NewArray {
        BlockSizes.check(blockBytes);
    }

    /** Makes it on sparse image files in its directory. A failure leaves none of them. */
    public void createOnImages(int count, long sizeBytes, Profiler profiler) {
        checkCount(count);
        ClaimedDisks.checkSize("An image", sizeBytes, blockBytes);
        checkVacant();
        Deque<Path> made = new ArrayDeque<>();
        try {
            if (!Files.exists(directory)) {
                made.push(directory);
                made.push(directory.resolve(WriterLock.FILE_NAME));
            }
            makeDirectory(directory);
            List<Path> images = IntStream.range(0, count)
                    .mapToObj(number -> directory.resolve("disk-" + number + ".img"))
                    .toList();
            images.forEach(image -> makeImage(image, sizeBytes, made));
            createOn(images, false, profiler);
        } catch (RuntimeException e) {
            made.forEach(path -> path.toFile().delete());
            throw e;
        }
    }

    /** Makes it on block devices or existing image files. */
    public void createOn(List<Path> devices, boolean force, Profiler profiler) {
        checkCount(devices.size());
        checkVacant();
        try (ClaimedDisks disks = new ClaimedDisks(devices, blockBytes, force)) {
            makeDirectory(directory);
            try (WriterLock _ = new WriterLock(directory)) {
                checkVacant();
                List<Superblock> superblocks = superblocks(disks.files(), profiler.profilesOf(disks.files()));
                disks.label(superblocks);
                Catalog.create(directory, superblocks.getFirst(), catalog -> {
                    for (Superblock disk : superblocks) {
                        Path hint = DiskSearch.hintFor(directory, devices.get(disk.number()));
                        catalog.disks()
                                .add(new DiskEntry(
                                        disk.number(), disk.diskId(), hint, disk.geometry(), disk.profile()));
                    }
                });
                makeDirectory(directory.resolve("plugins"));
            }
        }
    }

    private List<Superblock> superblocks(List<DeviceFile> files, List<Profile> profiles) {
        UUID arrayId = UUID.randomUUID();
        List<UUID> ids = files.stream().map(_ -> UUID.randomUUID()).toList();
        List<Superblock> superblocks = new ArrayList<>();
        for (int number = 0; number < files.size(); number++) {
            Geometry geometry = Geometry.plan(files.get(number).capacityBytes(), blockBytes);
            superblocks.add(new Superblock(
                    arrayId, ids.get(number), 1, blockBytes, paced, ids, geometry, geometry.fit(profiles.get(number))));
        }
        return superblocks;
    }

    private static void checkCount(int count) {
        if (count < 1 || count > Superblock.MAX_DISKS) {
            throw new WrongCallException("An array has 1 to " + Superblock.MAX_DISKS + " disks, not " + count + ".");
        }
    }

    private void checkVacant() {
        if (Catalog.existsIn(directory)) {
            throw new PlatterException(
                    directory + " already holds an array; choose another directory, or delete this one first.");
        }
        if (Files.exists(directory) && !Files.isDirectory(directory)) {
            throw new PlatterException(
                    directory + " is not a directory; name the array's directory first, and its devices after it.");
        }
    }

    private static void makeDirectory(Path directory) {
        try {
            Files.createDirectories(directory);
        } catch (IOException e) {
            throw PlatterException.of("make the directory " + directory, e);
        }
    }

    private static void makeImage(Path image, long sizeBytes, Deque<Path> made) {
        try {
            made.push(Files.createFile(image));
            try (RandomAccessFile file = new RandomAccessFile(image.toFile(), "rw")) {
                file.setLength(sizeBytes / Device.ALIGNMENT_BYTES * Device.ALIGNMENT_BYTES);
            }
        } catch (IOException e) {
            throw PlatterException.of("make " + image, e);
        }
    }
}
