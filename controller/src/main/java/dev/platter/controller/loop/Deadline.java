package dev.platter.controller.loop;

/**
 * When a stream needs a read.
 *
 * @param inNanos how long from now it may run dry
 * @param isStart whether its client has yet to start playing
 * @param noticeNanos the least time that streams try to give, which sets how much work the disks may have waiting
 */
public record Deadline(long inNanos, boolean isStart, long noticeNanos) {
    /** The share of the notice that a disk's waiting work may take. The rest is for bursts, starts and reordering. */
    public static final double BACKLOG_SHARE = 0.4;

    /** A read with this many times the notice left can wait for spare time. */
    public static final double OPTIONAL_FROM_NOTICES = 3;
}
