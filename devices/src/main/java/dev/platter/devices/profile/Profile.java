package dev.platter.devices.profile;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A disk's zones, and its switch time {@code slope × reads + offset} for one sweep.
 *
 * @param switchSpreadMillis the standard deviation that each read adds to a sweep: n reads have √n times this
 * @param deliveryMillis how long the host needs to hand over a read's last bytes once they are off the medium; a
 *     stream of reads hides this time, but in a sweep the head waits for it, so it is charged with each switch
 * @param seekCurve refines predictions, if the disk was measured well enough to have one
 * @param zones outermost first, covering the disk without gaps
 */
public record Profile(
        String name,
        double switchSlopeMillis,
        double switchOffsetMillis,
        double switchSpreadMillis,
        double deliveryMillis,
        @Nullable SeekCurve seekCurve,
        List<Zone> zones,
        Origin origin) {
    /** A partition table has 128 entries, and the metadata takes one. */
    public static final int MAX_ZONES = 127;

    public Profile {
        zones = List.copyOf(zones);
    }

    public Profile(
            String name,
            double switchSlopeMillis,
            double switchOffsetMillis,
            double switchSpreadMillis,
            List<Zone> zones) {
        this(name, switchSlopeMillis, switchOffsetMillis, switchSpreadMillis, 0, null, zones, Origin.UNKNOWN);
    }

    public Profile withOrigin(Origin other) {
        return new Profile(
                name,
                switchSlopeMillis,
                switchOffsetMillis,
                switchSpreadMillis,
                deliveryMillis,
                seekCurve,
                zones,
                other);
    }

    public long capacityBytes() {
        return zones.getLast().endByte();
    }

    /** The index of the zone that holds this byte; the last zone for one past the end. */
    public int zoneAt(long offsetBytes) {
        int low = 0;
        int high = zones.size() - 1;
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (offsetBytes < zones.get(middle).endByte()) {
                high = middle;
            } else {
                low = middle + 1;
            }
        }
        return low;
    }

    /** The time to move these bytes, without switching. */
    public double transferMillis(long offsetBytes, long lengthBytes) {
        double seconds = 0;
        long endBytes = offsetBytes + lengthBytes;
        long at = offsetBytes;
        for (int index = zoneAt(at); at < endBytes; index++) {
            Zone zone = zones.get(index);
            long upTo = index == zones.size() - 1 ? endBytes : Math.min(endBytes, zone.endByte());
            seconds += (upTo - at) / zone.bytesPerSecond();
            at = upTo;
        }
        return seconds * 1e3;
    }

    /** What a read costs besides its transfer. Strategies see this as the switch slope. */
    public double perReadMillis() {
        return switchSlopeMillis + deliveryMillis;
    }

    /** What one more read or write adds to a sweep. */
    public double accessMillis(long offsetBytes, long lengthBytes) {
        return perReadMillis() + transferMillis(offsetBytes, lengthBytes);
    }

    /** How fast blocks at random places are read in a long sweep. */
    public double blocksPerSecond(long blockBytes) {
        return 1e3 / (perReadMillis() + transferMillis(0, capacityBytes()) / capacityBytes() * blockBytes);
    }

    /** How much longer a read of this size takes in the slowest zone than in the fastest: 0.25 is a quarter. */
    public double zonePenalty(long blockBytes) {
        DoubleSummaryStatistics millis = zones.stream()
                .mapToDouble(zone -> perReadMillis() + 1e3 * blockBytes / zone.bytesPerSecond())
                .summaryStatistics();
        return millis.getMax() / millis.getMin() - 1;
    }

    /**
     * This profile for a disk of the given capacity. If that is its own, it stays as it is. Otherwise the zones are
     * stretched over the part from {@code fromByte} to {@code toByte}, so that a small image keeps every zone's share.
     */
    public Profile fittedTo(long capacityBytes, long fromByte, long toByte) {
        if (capacityBytes == capacityBytes()) {
            return this;
        }
        double scale = (double) (toByte - fromByte) / capacityBytes();
        List<Zone> fitted = new ArrayList<>();
        long startByte = 0;
        for (Zone zone : zones) {
            long endByte =
                    zone.endByte() == capacityBytes() ? capacityBytes : fromByte + Math.round(zone.endByte() * scale);
            if (endByte > startByte) {
                fitted.add(new Zone(startByte, endByte, zone.bytesPerSecond()));
                startByte = endByte;
            }
        }
        return new Profile(
                name,
                switchSlopeMillis,
                switchOffsetMillis,
                switchSpreadMillis,
                deliveryMillis,
                seekCurve,
                fitted,
                origin);
    }
}
