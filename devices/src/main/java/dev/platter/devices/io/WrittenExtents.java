package dev.platter.devices.io;

import dev.platter.devices.ByteRange;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Finds the parts of a device that have storage behind them. Holes and unwritten extents of an image file, or of the
 * file behind a loop device, are answered from memory.
 */
public final class WrittenExtents {
    private static final long FS_IOC_FIEMAP = 0xC020660BL;
    private static final int FLUSH_FIRST = 1;
    private static final int UNWRITTEN = 0x800;
    private static final int HEADER_BYTES = 32;
    private static final int EXTENT_BYTES = 56;
    private static final int EXTENTS_A_CALL = 1024;
    private static final int SEEK_DATA = 3;
    private static final int SEEK_HOLE = 4;

    private WrittenExtents() {}

    /** In order, with neighbours joined. */
    public static List<ByteRange> of(DeviceFile file) {
        if (!file.node().isBlockDevice()) {
            return ofFile(file.descriptor(), 0, file.capacityBytes());
        }
        int backing = file.node()
                .backingFile()
                .filter(Files::isRegularFile)
                .map(path -> Libc.open(path.toString(), Libc.O_RDONLY | Libc.O_CLOEXEC))
                .orElse(-1);
        if (backing < 0) {
            return List.of(new ByteRange(0, file.capacityBytes()));
        }
        try {
            return ofFile(
                    backing, Long.parseLong(file.node().attribute("loop/offset").orElse("0")), file.capacityBytes());
        } finally {
            Libc.close(backing);
        }
    }

    private static List<ByteRange> ofFile(int descriptor, long originByte, long capacityBytes) {
        List<ByteRange> joined = new ArrayList<>();
        // Seeking calls an unwritten extent data once the page cache has seen it, so the extent map comes first.
        for (ByteRange extent : byExtentMap(descriptor).orElseGet(() -> bySeeking(descriptor))) {
            long startByte = Math.max(0, extent.startByte() - originByte);
            long endByte = Math.min(capacityBytes, extent.endByte() - originByte);
            if (!joined.isEmpty() && joined.getLast().endByte() == startByte) {
                startByte = joined.removeLast().startByte();
            }
            if (endByte > startByte) {
                joined.add(new ByteRange(startByte, endByte));
            }
        }
        return joined;
    }

    private static Optional<List<ByteRange>> byExtentMap(int descriptor) {
        List<ByteRange> written = new ArrayList<>();
        try (Arena arena = Arena.ofConfined()) {
            MemorySegment map = arena.allocate(HEADER_BYTES + EXTENTS_A_CALL * EXTENT_BYTES, Long.BYTES);
            long nextByte = 0;
            int count = EXTENTS_A_CALL;
            while (count == EXTENTS_A_CALL) {
                // struct fiemap: start, length, flags, extents found, room for extents
                map.set(ValueLayout.JAVA_LONG, 0, nextByte);
                map.set(ValueLayout.JAVA_LONG, 8, Long.MAX_VALUE - nextByte);
                map.set(ValueLayout.JAVA_INT, 16, FLUSH_FIRST);
                map.set(ValueLayout.JAVA_INT, 24, EXTENTS_A_CALL);
                if (Libc.ioctl(descriptor, FS_IOC_FIEMAP, map) < 0) {
                    return Optional.empty();
                }
                count = map.get(ValueLayout.JAVA_INT, 20);
                for (long index = 0; index < count; index++) {
                    // struct fiemap_extent: logical start at 0, length at 16, flags at 40
                    MemorySegment extent = map.asSlice(HEADER_BYTES + index * EXTENT_BYTES, EXTENT_BYTES);
                    long startByte = extent.get(ValueLayout.JAVA_LONG, 0);
                    nextByte = startByte + extent.get(ValueLayout.JAVA_LONG, 16);
                    if ((extent.get(ValueLayout.JAVA_INT, 40) & UNWRITTEN) == 0) {
                        written.add(new ByteRange(startByte, nextByte));
                    }
                }
            }
        }
        return Optional.of(written);
    }

    private static List<ByteRange> bySeeking(int descriptor) {
        List<ByteRange> written = new ArrayList<>();
        long startByte = Libc.lseek(descriptor, 0, SEEK_DATA);
        if (startByte == -Libc.EINVAL) {
            return List.of(new ByteRange(0, Long.MAX_VALUE));
        }
        while (startByte >= 0) {
            long endByte = Libc.lseek(descriptor, startByte, SEEK_HOLE);
            written.add(new ByteRange(startByte, endByte));
            startByte = endByte > startByte ? Libc.lseek(descriptor, endByte, SEEK_DATA) : -1;
        }
        return written;
    }
}
