package dev.platter.controller.disks;

import dev.platter.controller.catalog.DiskEntry;
import dev.platter.devices.ClockKind;
import dev.platter.devices.Device;
import dev.platter.devices.Parallel;
import dev.platter.devices.PlatterException;
import dev.platter.devices.QueuedTransfer;
import dev.platter.devices.Transfer;
import dev.platter.devices.TransferQueue;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;

/** A disk that was not found, or whose label is still being read. It does nothing until that proves it the right one. */
record UnconfirmedDevice(DiskEntry entry, int queueDepth, CompletableFuture<Device> confirmed) implements Device {
    static UnconfirmedDevice missing(DiskEntry entry, String reason) {
        return new UnconfirmedDevice(entry, 1, CompletableFuture.failedFuture(new PlatterException(reason)));
    }

    @Override
    public String name() {
        return entry.path().toString();
    }

    @Override
    public long capacityBytes() {
        return entry.geometry().capacityBytes();
    }

    @Override
    public ClockKind clockKind() {
        return ClockKind.MEASURED;
    }

    @Override
    public long sweep(List<Transfer> transfers, Listener listener) {
        Device device;
        try {
            device = Parallel.await(confirmed);
        } catch (PlatterException e) {
            IntStream.range(0, transfers.size()).forEach(index -> listener.done(index, 0, e));
            return 0;
        }
        return device.sweep(transfers, listener);
    }

    @Override
    public void start(TransferQueue queue) {
        var _ = confirmed.thenAccept(device -> device.start(queue)).exceptionally(_ -> {
            for (QueuedTransfer next = queue.take(); next != null; next = queue.take()) {
                queue.ended(next, queue.clock().nowNanos(), attempt(next.transfer()));
            }
            return null;
        });
    }

    @Override
    public void sync() {
        Parallel.await(confirmed).sync();
    }

    @Override
    public void close() {
        var _ = confirmed.thenAccept(Device::close);
    }
}
