package dev.platter.devices.profile;

/** A contiguous part of a disk with one transfer rate, from {@code startByte} up to but not including {@code endByte}. */
public record Zone(long startByte, long endByte, double bytesPerSecond) {
    public long lengthBytes() {
        return endByte - startByte;
    }
}
