package dev.platter.controller.disks;

import dev.platter.controller.loop.Drive;
import dev.platter.devices.Clock;
import dev.platter.devices.ClockKind;
import dev.platter.devices.Device;
import dev.platter.devices.Parallel;
import dev.platter.devices.PlatterException;
import dev.platter.devices.QueueLimit;
import dev.platter.devices.Transfer;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A disk as one {@link DiskCall} uses it, which tells the call of each answer. Transfers go through a queue, since a
 * process can exit while io_uring has one that hangs, and cannot while a blocking call does.
 *
 * @param mover makes one transfer, or throws
 */
record MetadataDevice(Device storage, Consumer<Transfer> mover, Observer observer) implements Device {
    /** Hears how each read, write or flush has ended. A flush counts as a write. */
    interface Observer {
        void ended(boolean isWrite, @Nullable PlatterException failure);
    }

    /** Its transfers go to the front of the drive's queue. */
    static MetadataDevice through(Drive drive, Device storage, Observer observer) {
        return new MetadataDevice(storage, transfer -> Parallel.await(drive.sendMetadata(transfer)), observer);
    }

    /** For a disk that has no other work, or whose pace is only pretended. */
    static MetadataDevice alone(Device storage, Observer observer) {
        Device.Listener rethrow = (_, _, failure) -> {
            if (failure != null) {
                throw failure;
            }
        };
        return new MetadataDevice(
                storage, transfer -> storage.sweep(List.of(transfer), QueueLimit.ofTransfers(1), rethrow), observer);
    }

    /** For a disk outside any array. Each transfer is given up once the disk counts as hung. */
    static MetadataDevice withDeadline(Device storage, Clock clock) {
        Consumer<Transfer> mover = alone(storage, (_, _) -> {}).mover();
        return new MetadataDevice(
                storage,
                transfer -> Deadlines.awaitUnlessHung(clock, storage.name(), () -> {
                    mover.accept(transfer);
                    return true;
                }),
                (_, _) -> {});
    }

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
            PlatterException failure = move(transfers.get(index));
            observer.ended(transfers.get(index).isWrite(), failure);
            listener.done(index, 0, failure);
        }
        return 0;
    }

    @Override
    public void sync() {
        try {
            storage.sync();
        } catch (PlatterException e) {
            observer.ended(true, e);
            throw e;
        }
        observer.ended(true, null);
    }

    @Override
    public void close() {}

    /** Another thread makes the transfer, and the caller's memory may be confined to this one. */
    private @Nullable PlatterException move(Transfer transfer) {
        MemorySegment shared = Device.allocate(Arena.ofAuto(), transfer.lengthBytes())
                .copyFrom(transfer.memory().only());
        try {
            mover.accept(new Transfer(transfer.isWrite(), transfer.offsetBytes(), shared));
            transfer.memory().only().copyFrom(shared);
            return null;
        } catch (PlatterException e) {
            return e;
        }
    }
}
