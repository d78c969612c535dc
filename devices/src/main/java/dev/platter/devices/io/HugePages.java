package dev.platter.devices.io;

import dev.platter.devices.PlatterException;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * Memory in pages of 2 MiB. Linux splits a transfer that touches too many scattered pages, and each part takes a place
 * in the drive's queue. Huge pages avoid that, and are far cheaper to pin.
 */
public final class HugePages {
    private static final long PAGE_BYTES = 2 << 20;

    private static final int MADV_DONTNEED = 4;
    private static final int MADV_HUGEPAGE = 14;

    /** Linux 6.1 and later gather pages at once. Elsewhere the advice is refused, and the memory works as it is. */
    private static final int MADV_COLLAPSE = 25;

    private static final Path SETTING = Path.of("/sys/kernel/mm/transparent_hugepage/enabled");

    private HugePages() {}

    /** Zeroed memory that lasts as long as the arena. An end that does not fill a huge page has small ones. */
    public static MemorySegment allocate(Arena arena, long lengthBytes) {
        MemorySegment memory = map(arena, lengthBytes);
        memory.fill((byte) 0);
        Libc.madvise(memory, MADV_COLLAPSE);
        return memory;
    }

    /** The same, but it takes none of the machine's memory until it is used. */
    public static MemorySegment map(Arena arena, long lengthBytes) {
        long mappedBytes = lengthBytes + PAGE_BYTES;
        long address = Libc.mmapAnonymous(mappedBytes);
        if (address < 0) {
            throw new PlatterException("Cannot get " + lengthBytes + " bytes for buffers: "
                    + Libc.describe((int) -address) + "; use fewer streams or smaller blocks.");
        }
        MemorySegment memory = MemorySegment.ofAddress(address)
                .reinterpret(mappedBytes, arena, Libc::munmap)
                .asSlice(Math.floorMod(-address, PAGE_BYTES), lengthBytes);
        Libc.madvise(memory, MADV_HUGEPAGE);
        return memory;
    }

    /** Gives a part of such memory back to the machine, until it is used again. */
    public static void release(MemorySegment memory) {
        Libc.madvise(memory, MADV_DONTNEED);
    }

    /** Whether the kernel gives them to those who ask. */
    public static boolean areAvailable() {
        try {
            return !Files.readString(SETTING).contains("[never]");
        } catch (IOException _) {
            return false;
        }
    }
}
