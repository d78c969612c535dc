package dev.platter.devices;

/** The bytes from {@code startByte} up to but not including {@code endByte}. */
public record ByteRange(long startByte, long endByte) {
    public long lengthBytes() {
        return endByte - startByte;
    }
}
