package dev.platter.controller.admission;

import dev.platter.api.Layout;
import dev.platter.controller.coding.StoredBlock;
import dev.platter.controller.content.Content;
import dev.platter.controller.loop.Lane;
import dev.platter.controller.store.DaemonOptions;
import dev.platter.controller.store.ReadSizes;
import dev.platter.devices.ByteRange;
import dev.platter.devices.Device;

/**
 * The reads or writes that a client will make.
 *
 * @param readBytes how many of the title's bytes each has, on average
 * @param bufferBytes the memory that each takes
 */
public record ReadShape(int readBytes, long bufferBytes, long count) {
    /** Whole blocks, with their parity. The longest is this long. */
    public static ReadShape ofBlocks(int lengthBytes, Layout layout, long count) {
        return new ReadShape(
                lengthBytes, StoredBlock.bufferBytes(lengthBytes, layout.need(), layout.maxFragments()), count);
    }

    /** Those of a range of the content, if they are to be about this long. */
    public static ReadShape of(Content content, ByteRange range, int wantedBytes) {
        int stepBytes = content.stepBytes(wantedBytes);
        boolean whole = stepBytes == content.blockBytes();
        int readBytes = whole ? stepBytes : content.fragmentBytes() / Math.ceilDiv(content.fragmentBytes(), stepBytes);
        long touchedBytes = content.pieceBytes() == 0
                ? content.sizeBytes()
                : Math.min(content.sizeBytes(), 2 * (range.lengthBytes() + content.pieceBytes()));
        int longestBytes = Math.clamp(touchedBytes, 1, stepBytes);
        return new ReadShape(
                readBytes,
                whole ? ofBlocks(longestBytes, content.layout(), 1).bufferBytes() : Device.alignUp(longestBytes),
                Math.ceilDiv(range.endByte(), readBytes) - range.startByte() / readBytes);
    }

    /** What a guaranteed stream of the content wants its reads to be. */
    public static int streamReadBytes(Content content, DaemonOptions options) {
        return ReadSizes.forStreams(content.blockBytes(), content.pieceBytes() > 0, options.readBytes());
    }

    /** The memory of a client that has this many in a period. */
    long memoryBytes(int quota) {
        return Math.min(count, Lane.bufferBlocks(quota)) * bufferBytes;
    }
}
