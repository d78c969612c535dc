package dev.platter.controller.coding;

import dev.platter.devices.ByteRange;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/**
 * Where one fragment lies.
 *
 * @param fragment its index in the block's coding
 * @param runs empty if it lies in one run from {@code offsetBytes}, as all do until a disk has no such run left
 */
public record Slot(int fragment, int disk, long offsetBytes, List<ByteRange> runs) {
    /** The bytes of one run in a record: its offset and its length. */
    public static final int RUN_BYTES = Long.BYTES + Integer.BYTES;

    public Slot(int fragment, int disk, long offsetBytes) {
        this(fragment, disk, offsetBytes, List.of());
    }

    /** The slot that these runs make up, in this order. */
    public static Slot of(int fragment, int disk, List<ByteRange> runs) {
        return new Slot(fragment, disk, runs.getFirst().startByte(), runs.size() == 1 ? List.of() : List.copyOf(runs));
    }

    /** The inverse of {@link #encodedRuns}. */
    public static Slot decode(int fragment, int disk, long offsetBytes, ByteBuffer encodedRuns) {
        List<ByteRange> runs = new ArrayList<>();
        while (encodedRuns.hasRemaining()) {
            long startByte = encodedRuns.getLong();
            runs.add(new ByteRange(startByte, startByte + encodedRuns.getInt()));
        }
        return new Slot(fragment, disk, offsetBytes, List.copyOf(runs));
    }

    public byte[] encodedRuns() {
        byte[] bytes = new byte[runs.size() * RUN_BYTES];
        ByteBuffer out = ByteBuffer.wrap(bytes);
        runs.forEach(run -> out.putLong(run.startByte()).putInt((int) run.lengthBytes()));
        return bytes;
    }

    /** Where on the disk these bytes of the fragment lie, in order. */
    public List<ByteRange> locate(int fromByte, int toByte) {
        return runs.isEmpty()
                ? List.of(new ByteRange(offsetBytes + fromByte, offsetBytes + toByte))
                : ByteRange.within(runs, fromByte, toByte);
    }

    /** Where on the disk this byte of the fragment lies. */
    public long offsetOf(int fragmentByte) {
        return runs.isEmpty()
                ? offsetBytes + fragmentByte
                : locate(fragmentByte, fragmentByte + 1).getFirst().startByte();
    }
}
