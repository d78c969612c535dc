package dev.platter.controller.coding;

/**
 * Where one fragment lies.
 *
 * @param fragment its index in the block's coding
 */
public record Slot(int fragment, int disk, long offsetBytes) {}
