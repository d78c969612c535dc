package dev.platter.api;

/**
 * A disk, as a retrieval sees it. A sweep of n reads takes their transfer times plus {@code slope × n + offset}.
 *
 * @param switchSlopeMillis the switch time that each read adds
 * @param switchOffsetMillis the switch time that a sweep costs once, if the disk has any work
 * @param loadMillis work that the disk carries whatever the plan (writes, repair, the tail of a sweep), with its
 *     slope but without the offset
 * @param headBytes where its last transfer ended
 */
public record Disk(double switchSlopeMillis, double switchOffsetMillis, double loadMillis, long headBytes) {
    /** An idle disk, with its head at the outer edge. */
    public Disk(double switchSlopeMillis, double switchOffsetMillis) {
        this(switchSlopeMillis, switchOffsetMillis, 0, 0);
    }
}
