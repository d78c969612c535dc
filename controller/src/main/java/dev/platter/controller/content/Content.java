package dev.platter.controller.content;

import dev.platter.api.Layout;
import dev.platter.controller.coding.StoredBlock;

/** Bytes in blocks. Its id is never given out again. */
public record Content(long id, long sizeBytes, Layout layout) {
    public long blockCount(int blockBytes) {
        return Math.ceilDiv(sizeBytes, blockBytes);
    }

    /** The room that each of its fragments takes. A short last block takes whole slots too. */
    public int slotBytes(int blockBytes) {
        return StoredBlock.fragmentBytes(blockBytes, layout.need());
    }
}
