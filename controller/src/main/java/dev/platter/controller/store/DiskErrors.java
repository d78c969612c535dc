package dev.platter.controller.store;

import dev.platter.devices.units.Units;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What has gone wrong with a disk since its counts were last cleared.
 *
 * @param checksumErrors fragments that it read without an error, and with wrong bytes
 * @param stalls how often it was taken out of planning for not answering in time
 * @param slowSeconds how long it has worked at half its profile's pace, or less
 */
public record DiskErrors(long readErrors, long writeErrors, long checksumErrors, long stalls, double slowSeconds) {
    public static final DiskErrors NONE = new DiskErrors(0, 0, 0, 0, 0);

    /** A disk counts as slow from when it takes this many times as long as its profile says. */
    public static final double SLOW_FROM = 2;

    public DiskErrors plus(DiskErrors other) {
        return new DiskErrors(
                readErrors + other.readErrors,
                writeErrors + other.writeErrors,
                checksumErrors + other.checksumErrors,
                stalls + other.stalls,
                slowSeconds + other.slowSeconds);
    }

    public DiskErrors minus(DiskErrors other) {
        return new DiskErrors(
                readErrors - other.readErrors,
                writeErrors - other.writeErrors,
                checksumErrors - other.checksumErrors,
                stalls - other.stalls,
                slowSeconds - other.slowSeconds);
    }

    /** Stalls and slowness are not among them, since a busy host can cause those too. */
    public long errors() {
        return readErrors + writeErrors + checksumErrors;
    }

    /** Such as "1 read error, 24 checksum errors". */
    public String describe() {
        return Stream.of(
                        Units.count(readErrors, "read error"),
                        Units.count(writeErrors, "write error"),
                        Units.count(checksumErrors, "checksum error"),
                        Units.count(stalls, "stall"))
                .filter(text -> !text.startsWith("0 "))
                .collect(Collectors.joining(", "));
    }
}
