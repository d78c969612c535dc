package dev.platter.devices;

import java.util.concurrent.Executor;
import java.util.concurrent.Executors;

/** Works a queue off with blocking calls: one thread for each transfer that the drive has. */
final class BlockingTransfers {
    private static final Executor THREADS = Executors.newCachedThreadPool(
            Thread.ofPlatform().daemon().name("transfer-", 0).factory());

    private BlockingTransfers() {}

    static void start(Device device, TransferQueue queue) {
        for (QueuedTransfer next = queue.take(); next != null; next = queue.take()) {
            QueuedTransfer first = next;
            THREADS.execute(() -> work(device, queue, first));
        }
    }

    private static void work(Device device, TransferQueue queue, QueuedTransfer first) {
        for (QueuedTransfer next = first; next != null; ) {
            PlatterException failure = device.attempt(next.transfer());
            queue.ended(next, queue.clock().nowNanos(), failure);
            next = queue.take();
            start(device, queue);
        }
    }
}
