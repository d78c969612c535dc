package dev.platter.controller.store;

/** How much a stream reads at a time. */
public final class ReadSizes {
    private static final int LONGEST_WHOLE_BLOCK_BYTES = 4 << 20;
    private static final int USUAL_BYTES = 1 << 20;

    private ReadSizes() {}

    /**
     * For a title with such blocks. Short blocks are read whole, which gives a retrieval the most choice.
     *
     * @param hasPieces whether a part of a block can be checked
     * @param chosenBytes the user's choice, or 0
     */
    public static int forStreams(int blockBytes, boolean hasPieces, int chosenBytes) {
        if (!hasPieces || (chosenBytes == 0 && blockBytes <= LONGEST_WHOLE_BLOCK_BYTES)) {
            return blockBytes;
        }
        return Math.min(blockBytes, chosenBytes == 0 ? USUAL_BYTES : chosenBytes);
    }
}
