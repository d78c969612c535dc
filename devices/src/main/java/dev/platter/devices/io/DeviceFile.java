package dev.platter.devices.io;

import dev.platter.devices.Device;
import dev.platter.devices.PlatterException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;

/** An open block device or image file: the descriptor that an engine works on, and what is known about it. */
public final class DeviceFile implements AutoCloseable {
    private static final int IMAGE_SECTOR_BYTES = 512;
    private static final int CLAIM_ATTEMPTS = 5;
    private static final long CLAIM_PAUSE_NANOS = 50_000_000;

    private final DeviceNode node;
    private final Access access;
    private final int descriptor;
    private final boolean direct;
    private final long capacityBytes;
    private final AtomicBoolean closed = new AtomicBoolean();

    private DeviceFile(DeviceNode node, Access access, int descriptor, boolean direct) {
        this.node = node;
        this.access = access;
        this.descriptor = descriptor;
        this.direct = direct;
        this.capacityBytes = Math.max(0, Libc.lseek(descriptor, 0, Libc.SEEK_END));
    }

    /** Opens with O_DIRECT, or without it where that is refused: see {@link #directIoCaveat()}. */
    public static DeviceFile open(Path path, Access access) {
        DeviceNode node = DeviceNode.of(path);
        if (access == Access.READ_ONLY) {
            return open(node, access, Libc.O_RDONLY);
        }
        requireWritable(node);
        for (int attempt = 0; ; attempt++) {
            try {
                return claim(node, access);
            } catch (NotWritableException e) {
                // udev, a status command, or a child process that is being started may hold it for a moment.
                if (attempt == CLAIM_ATTEMPTS) {
                    throw e;
                }
                LockSupport.parkNanos(CLAIM_PAUSE_NANOS);
            }
        }
    }

    /** Refuses what no writer could have, without opening it: udev would probe a disk that had been open for writing. */
    public static void requireWritable(DeviceNode node) {
        if (node.isHostManaged()) {
            throw new PlatterException(
                    node.path()
                            + " is a host-managed zoned (SMR) drive, which takes writes only in order; choose a conventional drive.");
        }
        if (node.attribute("ro").equals(Optional.of("1"))) {
            throw new NotWritableException(
                    node.path(), "is write-protected", "make it writable, or choose another device");
        }
    }

    /** Refuses a device that someone holds. It claims the device for an instant, and for reading only. */
    public static void requireFree(DeviceNode node) {
        claim(node, Access.READ_ONLY).close();
    }

    public DeviceNode node() {
        return node;
    }

    public long capacityBytes() {
        return capacityBytes;
    }

    /** The logical sector size, which a partition table counts in. */
    public int sectorBytes() {
        return node.isBlockDevice()
                ? Math.max(IMAGE_SECTOR_BYTES, Libc.ioctl(descriptor(), Libc.BLKSSZGET))
                : IMAGE_SECTOR_BYTES;
    }

    /** Why reads may come from memory rather than from a disk, or nothing if direct I/O is in force. */
    public Optional<String> directIoCaveat() {
        if (!direct) {
            return Optional.of("the file system refuses O_DIRECT, so I/O goes through the page cache");
        }
        if (!node.isBlockDevice()) {
            return caveatOf(fileSystemOf(node.path()));
        }
        return node.backingFile()
                .map(DeviceFile::fileSystemOf)
                .flatMap(type -> caveatOf(type).or(() -> {
                    // A FUSE server decides for itself whether its file is cached.
                    boolean cached = !type.startsWith("fuse")
                            && node.attribute("loop/dio").equals(Optional.of("0"));
                    return Optional.of(
                                    "the loop device reads through the page cache (attach it with losetup --direct-io=on)")
                            .filter(_ -> cached);
                }));
    }

    /**
     * Writes whole sectors. Only a partition table needs this: its backup lies in the very last sector, and many a
     * disk's length is no multiple of 4096 bytes. The page cache merges such a tail, as direct I/O may refuse it.
     */
    public void writeSectors(long offsetBytes, byte[] sectors) {
        if (!isWritable()) {
            throw new PlatterException(node.path() + " is open for reading only.");
        }
        int alignedBytes = sectors.length / Device.ALIGNMENT_BYTES * Device.ALIGNMENT_BYTES;
        new PreadDevice(this).writeBytes(offsetBytes, Arrays.copyOf(sectors, alignedBytes));
        if (alignedBytes < sectors.length) {
            try (FileChannel buffered =
                    FileChannel.open(Path.of("/proc/self/fd/" + descriptor()), StandardOpenOption.WRITE)) {
                ByteBuffer tail = ByteBuffer.wrap(sectors).position(alignedBytes);
                while (tail.hasRemaining()) {
                    buffered.write(tail, offsetBytes + tail.position());
                }
                buffered.force(false);
            } catch (IOException e) {
                throw PlatterException.of("write the end of " + node.path(), e);
            }
        }
    }

    /** Asks the kernel to show new partitions. Devices that cannot have any refuse, which is harmless. */
    public void rereadPartitions() {
        if (node.isBlockDevice()) {
            Libc.ioctl(descriptor(), Libc.BLKRRPART);
        }
    }

    @Override
    public void close() {
        if (!closed.getAndSet(true)) {
            Libc.close(descriptor);
        }
    }

    boolean isWritable() {
        return access == Access.EXCLUSIVE;
    }

    /** Throws once closed, since the number may by then belong to another file. */
    int descriptor() {
        if (closed.get()) {
            throw new PlatterException(node.path() + " has been closed.");
        }
        return descriptor;
    }

    private static DeviceFile claim(DeviceNode node, Access access) {
        node.otherLoopDevice().ifPresent(loop -> {
            throw new NotWritableException(
                    node.path(), "is in use by " + loop, "detach that first, or name it instead");
        });
        DeviceFile file = open(
                node,
                access,
                (access == Access.EXCLUSIVE ? Libc.O_RDWR : Libc.O_RDONLY) | (node.isBlockDevice() ? Libc.O_EXCL : 0));
        if (!node.isBlockDevice() && Libc.flock(file.descriptor, Libc.LOCK_EXCLUSIVE_NOW) == -Libc.EAGAIN) {
            file.close();
            throw new NotWritableException(node.path(), "is in use by another process", "wait for it to finish");
        }
        return file;
    }

    private static DeviceFile open(DeviceNode node, Access access, int flags) {
        int directFlag = Libc.directFlag(System.getProperty("os.name"), System.getProperty("os.arch"));
        int descriptor = Libc.open(node.path().toString(), flags | Libc.O_CLOEXEC | directFlag);
        boolean direct = descriptor != -Libc.EINVAL;
        if (!direct) {
            descriptor = Libc.open(node.path().toString(), flags | Libc.O_CLOEXEC);
        }
        if (descriptor < 0) {
            throw openFailure(node, -descriptor);
        }
        return new DeviceFile(node, access, descriptor, direct);
    }

    private static Optional<String> caveatOf(String fileSystem) {
        return switch (fileSystem) {
            case "tmpfs", "ramfs", "devtmpfs" ->
                Optional.of("O_DIRECT means nothing on " + fileSystem + ", where files live in memory");
            case "zfs" -> Optional.of("ZFS may answer O_DIRECT reads from its own cache");
            default -> Optional.empty();
        };
    }

    private static String fileSystemOf(Path file) {
        try {
            return Files.getFileStore(file).type();
        } catch (IOException _) {
            return "unknown";
        }
    }

    private static PlatterException openFailure(DeviceNode node, int errno) {
        return switch (errno) {
            case Libc.EBUSY ->
                new NotWritableException(
                        node.path(),
                        "is in use (mounted, part of another array, or held by another process)",
                        "release it first");
            case Libc.EROFS ->
                new NotWritableException(
                        node.path(), "is write-protected", "make it writable, or choose another device");
            case Libc.EACCES, Libc.EPERM -> new NoAccessException(node);
            default -> new PlatterException("Cannot open " + node.path() + ": " + Libc.describe(errno) + ".");
        };
    }
}
