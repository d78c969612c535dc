package dev.platter.controller.content;

/**
 * How a title fares without some disks.
 *
 * @param degradedBlocks blocks that can be read, but lack a fragment
 * @param lostBlocks blocks with too few fragments to be read
 */
public record Survival(long degradedBlocks, long lostBlocks) {
    public boolean isWhole() {
        return degradedBlocks + lostBlocks == 0;
    }
}
