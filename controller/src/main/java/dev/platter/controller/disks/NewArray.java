package dev.platter.controller.disks;

import dev.platter.controller.catalog.Catalog;
import dev.platter.controller.catalog.DiskEntry;
import dev.platter.controller.store.BlockSizes;
import dev.platter.controller.store.Profiler;
import dev.platter.devices.Device;
import dev.platter.devices.PlatterException;
import dev.platter.devices.WrongCallException;
import dev.platter.devices.io.DeviceFile;
import dev.platter.devices.io.DiskIdentity;
import dev.platter.devices.label.Format;
import dev.platter.devices.label.Geometry;
import dev.platter.devices.label.Superblock;
import dev.platter.devices.profile.Profile;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.UUID;
import java.util.stream.IntStream;

/**
 * An array that is to be made.
 *
 * @param blockBytes 0 for the size that suits the disks
 * @param paced whether its disks are held to their profiles' pace
 */
public record NewArray(Path directory, int blockBytes, boolean paced, Format format) {
    public NewArray {
        blockBytes = blockBytes == 0 ? 0 : BlockSizes.check(blockBytes);
    }

    public NewArray(Path directory, int blockBytes, boolean paced) {
        this(directory, blockBytes, paced, Format.NEWEST);
    }

    /** Makes it on sparse image files in its directory. A failure leaves none of them. */
    public void createOnImages(int count, long sizeBytes, Profiler profiler) {
        checkCount(count);
        ClaimedDisks.checkSize("An image", sizeBytes, leastBlockBytes());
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
        DiskIdentity.requireSeparate(devices);
        try (ClaimedDisks disks = new ClaimedDisks(devices, leastBlockBytes(), force)) {
            makeDirectory(directory);
            try (WriterLock _ = new WriterLock(directory)) {
                checkVacant();
                List<Superblock> superblocks = superblocks(disks.files(), profiler.profilesOf(disks.files()));
                disks.labelAnew(superblocks);
                Catalog.create(directory, format, superblocks.getFirst(), catalog -> {
                    for (Superblock disk : superblocks) {
                        Path hint = Membership.hintFor(directory, devices.get(disk.number()));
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
        List<Geometry> geometries = files.stream()
                .map(file -> Geometry.plan(format, file.capacityBytes(), leastBlockBytes()))
                .toList();
        List<Profile> fitted = IntStream.range(0, files.size())
                .mapToObj(number -> geometries.get(number).fit(profiles.get(number)))
                .toList();
        int chosenBytes = blockBytes == 0 ? BlockSizes.suiting(fitted) : blockBytes;
        return IntStream.range(0, files.size())
                .mapToObj(number -> new Superblock(
                        format,
                        arrayId,
                        ids.get(number),
                        1,
                        chosenBytes,
                        paced,
                        ids,
                        geometries.get(number),
                        fitted.get(number)))
                .toList();
    }

    private int leastBlockBytes() {
        return blockBytes == 0 ? BlockSizes.suiting(List.of()) : blockBytes;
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
