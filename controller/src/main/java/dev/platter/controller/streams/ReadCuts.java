package dev.platter.controller.streams;

import dev.platter.api.Layout;
import dev.platter.controller.buffers.BufferPool;
import dev.platter.controller.coding.BlockPart;
import dev.platter.controller.coding.StoredBlock;
import dev.platter.controller.content.Content;
import dev.platter.controller.store.ReadSizes;
import java.util.SplittableRandom;

/**
 * How a stream with deadlines cuts a title's blocks into reads.
 *
 * @param pieceBytes 0 if only whole blocks can be checked
 * @param fixedBytes the user's choice of length, or 0
 */
public record ReadCuts(int blockBytes, int pieceBytes, Layout layout, int fixedBytes) {
    /** Whatever the memory, a stream can make a read this long while it sends a page. */
    static final int SHORTEST_BYTES = 2 * BufferPool.PAGE_BYTES;

    public static ReadCuts of(Content content, int fixedBytes) {
        return new ReadCuts(content.blockBytes(), content.pieceBytes(), content.layout(), fixedBytes);
    }

    /** Whether blocks are read whole. Short ones with parity are, since only then has a retrieval any choice. */
    public boolean isWhole() {
        return pieceBytes == 0
                || (layout.need() > 1 && ReadSizes.forStreams(blockBytes, true, fixedBytes) == blockBytes);
    }

    public int fragmentBytes() {
        return StoredBlock.fragmentBytes(blockBytes, layout.need());
    }

    public boolean hasParity() {
        return layout.need() > 1 && layout.maxFragments() > layout.need();
    }

    /** The share of blocks that are read whole. Once more than half a block with parity is wanted, ever more are. */
    public double wholeShare(double wantedBytes) {
        if (isWhole()) {
            return 1;
        }
        return hasParity() && fixedBytes == 0 && wantedBytes > blockBytes / 2.0
                ? Math.min(1, 2 - blockBytes / wantedBytes)
                : 0;
    }

    /** How many of the title's bytes a read has on average, if so many are wanted. */
    public double readBytes(double wantedBytes) {
        double wholeShare = wholeShare(wantedBytes);
        return wholeShare == 0 ? partBytes(wantedBytes) : blockBytes / (wholeShare + (1 - wholeShare) * layout.need());
    }

    /** The memory that such a read takes, on average over the time. */
    public double bufferBytes(double wantedBytes) {
        double wholeShare = wholeShare(wantedBytes);
        return wholeShare * wholeBufferBytes() + (1 - wholeShare) * partBytes(wantedBytes);
    }

    /** The memory that the longest of these reads may take. */
    long mostBytes(double wantedBytes) {
        return Math.max(2 * (long) readBytes(wantedBytes), wholeShare(wantedBytes) > 0 ? wholeBufferBytes() : 0);
    }

    /** The memory that a stream needs in order to go on at all. */
    public long floorBytes() {
        return Math.max(SHORTEST_BYTES + BufferPool.PAGE_BYTES, isWhole() ? 2 * (long) bufferBytes(0) : 0);
    }

    /**
     * The next read for a stream that wants these bytes of the block. What is left of the fragment is shared out evenly,
     * so that no short read remains. Some blocks get one read more than others, which makes the mean as wanted.
     *
     * @param mostBytes whole pages
     */
    BlockPart next(StoredBlock block, int fromByte, int toByte, double wantedBytes, long mostBytes) {
        double chance = new SplittableRandom(31 * block.title() + block.index()).nextDouble();
        if (!isWhole()
                && fromByte == 0
                && toByte == block.lengthBytes()
                && mostBytes >= wholeBufferBytes()
                && chance < wholeShare(wantedBytes)) {
            return BlockPart.whole(block);
        }
        BlockPart rest = BlockPart.first(
                block,
                fromByte,
                isWhole() || block.need() == 1
                        ? toByte
                        : Math.min(toByte, (fromByte / block.fragmentBytes() + 1) * block.fragmentBytes()),
                block.need() * block.fragmentBytes());
        if (isWhole() || !block.hasPieceSums()) {
            return rest;
        }
        double rounding = fixedBytes > 0 ? 0.99 : chance;
        double reads = Math.max(1, Math.floor(rest.rangeBytes() / partBytes(wantedBytes) + rounding));
        long pages = Math.min(
                (long) Math.ceil(rest.rangeBytes() / reads / BufferPool.PAGE_BYTES), mostBytes / BufferPool.PAGE_BYTES);
        return new BlockPart(
                block, rest.fromByte(), (int) Math.min(rest.toByte(), rest.fromByte() + pages * BufferPool.PAGE_BYTES));
    }

    private double partBytes(double wantedBytes) {
        return Math.min(fragmentBytes(), fixedBytes > 0 ? fixedBytes : Math.max(SHORTEST_BYTES, wantedBytes));
    }

    private long wholeBufferBytes() {
        return BufferPool.bytesInPages(StoredBlock.bufferBytes(blockBytes, layout.need(), layout.maxFragments()));
    }
}
