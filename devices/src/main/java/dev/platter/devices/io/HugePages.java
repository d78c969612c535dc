package dev.platter.devices.io;

import dev.platter.devices.text.Units;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;

/** Memory in pages of 2 MiB, which the kernel pins and hands to a drive far more cheaply than 512 small ones. */
public final class HugePages {
    private static final long PAGE_BYTES = 2 * Units.MIB;

    /** Linux 6.1 and later gather pages at once. Elsewhere the advice is refused, and the memory works as it is. */
    private static final int MADV_COLLAPSE = 25;

    private HugePages() {}

    public static MemorySegment allocate(Arena arena, long lengthBytes) {
        MemorySegment memory = arena.allocate(Math.ceilDiv(lengthBytes, PAGE_BYTES) * PAGE_BYTES, PAGE_BYTES);
        Libc.madvise(memory, MADV_COLLAPSE);
        return memory;
    }
}
