package dev.platter.controller.disks;

import dev.platter.controller.loop.Drive;
import dev.platter.devices.ClockKind;
import dev.platter.devices.Device;
import dev.platter.devices.Parallel;
import dev.platter.devices.PlatterException;
import dev.platter.devices.Transfer;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A disk as one {@link DiskCall} uses it, which tells the call of each answer.
 *
 * @param drive the queue to go through, so that the transfers take their turn; null to go past it
 */
record MetadataDevice(Device storage, @Nullable Drive drive, Runnable onAnswer) implements Device {
    @Override
    public String name() {
        return storage.name();
    }

    @Override
    public long capacityBytes() {
        return storage.capacityBytes();
    }

    @Override
    public ClockKind clockKind() {
        return storage.clockKind();
    }

    @Override
    public long sweep(List<Transfer> transfers, Listener listener) {
        for (int index = 0; index < transfers.size(); index++) {
            Transfer transfer = transfers.get(index);
            PlatterException failure = drive == null ? storage.attempt(transfer) : queue(drive, transfer);
            onAnswer.run();
            listener.done(index, 0, failure);
        }
        return 0;
    }

    @Override
    public void sync() {
        storage.sync();
        onAnswer.run();
    }

    @Override
    public void close() {}

    /** Another thread makes the transfer, and the caller's memory may be confined to this one. */
    private static @Nullable PlatterException queue(Drive drive, Transfer transfer) {
        MemorySegment shared =
                Device.allocate(Arena.ofAuto(), transfer.lengthBytes()).copyFrom(transfer.buffer());
        try {
            Parallel.await(drive.sendMetadata(new Transfer(transfer.isWrite(), transfer.offsetBytes(), shared)));
            transfer.buffer().copyFrom(shared);
            return null;
        } catch (PlatterException e) {
            return e;
        }
    }
}
