package dev.platter.controller.content;

import dev.platter.api.Layout;
import dev.platter.controller.coding.StoredBlock;

/**
 * Bytes in blocks. Its id is never given out again.
 *
 * @param pieceBytes the unit that has a checksum, or 0 if only whole blocks have one
 */
public record Content(long id, long sizeBytes, Layout layout, int blockBytes, int pieceBytes) {
    public long blockCount() {
        return Math.ceilDiv(sizeBytes, blockBytes);
    }

    public int lengthOfBlock(long index) {
        return (int) Math.min(blockBytes, sizeBytes - index * blockBytes);
    }

    /** The length of each fragment of a full block. */
    public int fragmentBytes() {
        return StoredBlock.fragmentBytes(blockBytes, layout.need());
    }

    /** The length of reads that cut its fragments evenly and are about as long as wanted, or else of a whole block. */
    public int stepBytes(int wantedBytes) {
        if (pieceBytes == 0 || wantedBytes >= blockBytes) {
            return blockBytes;
        }
        int pieces = Math.ceilDiv(fragmentBytes(), pieceBytes);
        return pieceBytes * Math.ceilDiv(pieces, Math.min(pieces, Math.ceilDiv(fragmentBytes(), wantedBytes)));
    }
}
