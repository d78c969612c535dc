package dev.platter.controller.catalog;

/**
 * Where a disk's journal ends.
 *
 * @param commit the last commit in it, or -1 if it has none
 * @param area which of the two areas is in use
 * @param lengthBytes how much of that area is written
 * @param checksum the last frame's, which the next one repeats
 * @param lastFrameByte where in the area that frame starts
 * @param extents how many of the disk's journal extents the area goes on in
 */
public record JournalEnd(long commit, int area, long lengthBytes, int checksum, long lastFrameByte, int extents) {}
