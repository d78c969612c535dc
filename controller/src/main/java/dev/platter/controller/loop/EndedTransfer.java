package dev.platter.controller.loop;

/**
 * One read or write that a disk made in a period.
 *
 * @param endNanos when it ended, from the start of the period's sweeps
 */
public record EndedTransfer(int disk, boolean isWrite, long offsetBytes, long lengthBytes, long endNanos) {}
