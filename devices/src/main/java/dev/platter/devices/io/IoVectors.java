package dev.platter.devices.io;

import dev.platter.devices.Segments;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.SegmentAllocator;
import java.lang.foreign.ValueLayout;

/** The {@code struct iovec} array that describes scattered memory to the kernel. */
final class IoVectors {
    /** Linux refuses more in one call. The rest of such a transfer follows as after a short read. */
    private static final int MAX_COUNT = 1024;

    private static final int ENTRY_BYTES = 2 * Long.BYTES;

    private IoVectors() {}

    static MemorySegment of(Segments memory, SegmentAllocator allocator) {
        int count = Math.min(MAX_COUNT, memory.list().size());
        MemorySegment vectors = allocator.allocate((long) count * ENTRY_BYTES, Long.BYTES);
        for (int index = 0; index < count; index++) {
            MemorySegment segment = memory.list().get(index);
            vectors.setAtIndex(ValueLayout.JAVA_LONG, 2L * index, segment.address());
            vectors.setAtIndex(ValueLayout.JAVA_LONG, 2L * index + 1, segment.byteSize());
        }
        return vectors;
    }

    static int count(MemorySegment vectors) {
        return (int) (vectors.byteSize() / ENTRY_BYTES);
    }
}
