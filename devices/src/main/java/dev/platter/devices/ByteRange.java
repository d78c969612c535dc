package dev.platter.devices;

import java.util.ArrayList;
import java.util.List;

/** The bytes from {@code startByte} up to but not including {@code endByte}. */
public record ByteRange(long startByte, long endByte) {
    /** Where these bytes lie, if the runs hold a series of bytes from 0 on. */
    public static List<ByteRange> within(List<ByteRange> runs, long fromByte, long toByte) {
        List<ByteRange> found = new ArrayList<>();
        long passedBytes = 0;
        for (ByteRange run : runs) {
            long from = Math.max(0, fromByte - passedBytes);
            long to = Math.min(run.lengthBytes(), toByte - passedBytes);
            if (from < to) {
                found.add(new ByteRange(run.startByte() + from, run.startByte() + to));
            }
            passedBytes += run.lengthBytes();
        }
        return found;
    }

    public long lengthBytes() {
        return endByte - startByte;
    }
}
