package dev.platter.controller.journal;

import dev.platter.devices.ByteRange;
import dev.platter.devices.ClockKind;
import dev.platter.devices.Device;
import dev.platter.devices.PlatterException;
import dev.platter.devices.Transfer;
import dev.platter.devices.label.Geometry;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** One of a journal's two areas, as a device of its own: its part of the metadata partition, then half of each extent. */
record Area(Device storage, List<ByteRange> runs) implements Device {
    static Area of(Device storage, Geometry geometry, int number, List<ByteRange> extents) {
        List<ByteRange> runs = new ArrayList<>();
        runs.add(new ByteRange(geometry.journalStartByte(number), geometry.journalStartByte(number + 1)));
        for (ByteRange extent : extents) {
            long startByte = extent.startByte() + number * halfBytes(extent);
            runs.add(new ByteRange(startByte, startByte + halfBytes(extent)));
        }
        return new Area(storage, runs);
    }

    static long halfBytes(ByteRange extent) {
        return extent.lengthBytes() / (2 * ALIGNMENT_BYTES) * ALIGNMENT_BYTES;
    }

    @Override
    public String name() {
        return storage.name();
    }

    @Override
    public long capacityBytes() {
        return runs.stream().mapToLong(ByteRange::lengthBytes).sum();
    }

    @Override
    public ClockKind clockKind() {
        return storage.clockKind();
    }

    /** What lies past the area's end is left out. Only a damaged frame's length can lead there. */
    @Override
    public long sweep(List<Transfer> transfers, Listener listener) {
        for (int index = 0; index < transfers.size(); index++) {
            Transfer transfer = transfers.get(index);
            List<Transfer> parts = new ArrayList<>();
            long atByte = 0;
            for (ByteRange run : ByteRange.within(runs, transfer.offsetBytes(), transfer.endBytes())) {
                parts.add(new Transfer(
                        transfer.isWrite(), run.startByte(), transfer.memory().slice(atByte, run.lengthBytes())));
                atByte += run.lengthBytes();
            }
            List<PlatterException> failures = new ArrayList<>(0);
            storage.sweep(parts, (_, _, failure) -> Optional.ofNullable(failure).ifPresent(failures::add));
            listener.done(index, 0, failures.isEmpty() ? null : failures.getFirst());
        }
        return 0;
    }

    @Override
    public void sync() {
        storage.sync();
    }

    @Override
    public void close() {}
}
