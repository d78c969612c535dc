package dev.platter.controller.buffers;

import dev.platter.devices.io.HugePages;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/** Pages of one size, cut from huge ones. The lowest are used first, so that idle ones lie together. Its pool locks it. */
final class Pages {
    private static final int PAGES_A_MAPPING = 512;

    /** The collector frees each, once no buffer refers to it. */
    private final List<MemorySegment> mappings = new ArrayList<>();

    private final BitSet lent = new BitSet();
    private final BitSet idle = new BitSet();
    private int residentCount;

    /** The number of a page that is now on loan. */
    int take() {
        int page = idle.nextSetBit(0);
        if (page < 0) {
            page = lent.nextClearBit(0);
            if (page == mappings.size() * PAGES_A_MAPPING) {
                mappings.add(HugePages.map(Arena.ofAuto(), (long) PAGES_A_MAPPING * BufferPool.PAGE_BYTES));
            }
            residentCount++;
        }
        idle.clear(page);
        lent.set(page);
        return page;
    }

    void giveBack(int page) {
        lent.clear(page);
        idle.set(page);
    }

    MemorySegment memory(int page) {
        return mappings.get(page / PAGES_A_MAPPING)
                .asSlice((long) (page % PAGES_A_MAPPING) * BufferPool.PAGE_BYTES, BufferPool.PAGE_BYTES);
    }

    /** What they take of the machine's memory, lent or idle. */
    long residentBytes() {
        return (long) residentCount * BufferPool.PAGE_BYTES;
    }

    /** Gives this much back to the machine, or all that is idle. */
    void release(long wantedBytes) {
        for (long bytes = 0; bytes < wantedBytes && !idle.isEmpty(); bytes += BufferPool.PAGE_BYTES) {
            int page = idle.length() - 1;
            HugePages.release(memory(page));
            idle.clear(page);
            residentCount--;
        }
    }
}
