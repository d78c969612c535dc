package dev.platter.tools.trial;

import static java.util.Objects.requireNonNull;

import dev.platter.devices.ByteRange;
import dev.platter.devices.Device;
import dev.platter.devices.PlatterException;
import dev.platter.devices.units.Units;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/** The places on one disk where a whole block of real data lies. A hole would be answered from memory. */
final class ReadableSlots {
    private static final int MIN_SLOTS = 4;

    private final int blockBytes;
    private final NavigableMap<Long, Long> offsetByFirstSlot = new TreeMap<>();
    private long count;

    ReadableSlots(String deviceName, List<ByteRange> readable, int blockBytes) {
        this.blockBytes = blockBytes;
        for (ByteRange range : readable) {
            long startByte = Device.alignUp(range.startByte());
            long slots = (range.endByte() - startByte) / blockBytes;
            if (slots > 0) {
                offsetByFirstSlot.put(count, startByte);
                count += slots;
            }
        }
        if (count < MIN_SLOTS) {
            throw new PlatterException(
                    deviceName + " holds too little data for blocks of " + Units.formatBytes(blockBytes)
                            + ", and its holes would be read from memory; fill it, or give a smaller --block-size.");
        }
    }

    long bytes() {
        return count * blockBytes;
    }

    /** The slot that has this share of all slots before it. */
    long offsetAt(double position) {
        long slot = Math.min(count - 1, (long) (position * count));
        Map.Entry<Long, Long> run = requireNonNull(offsetByFirstSlot.floorEntry(slot));
        return run.getValue() + (slot - run.getKey()) * blockBytes;
    }
}
