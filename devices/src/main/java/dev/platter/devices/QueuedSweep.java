package dev.platter.devices;

import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Makes one sweep through a queue of its own, for a caller that waits for all of it. */
public final class QueuedSweep {
    private record Ending(int index, long atNanos, @Nullable PlatterException failure) {}

    private QueuedSweep() {}

    /**
     * Behaves as {@link Device#sweep} does. A listener that throws stops the sweep, but this still waits until the drive
     * has let go of every buffer.
     *
     * @param start has the queue worked off, on this thread or on others
     */
    public static long run(
            List<Transfer> transfers, TransferQueue queue, Consumer<TransferQueue> start, Device.Listener listener) {
        BlockingQueue<Ending> endings = new LinkedBlockingQueue<>();
        List<QueuedTransfer> sweep = IntStream.range(0, transfers.size())
                .mapToObj(index -> new QueuedTransfer(
                        transfers.get(index),
                        (atNanos, _, failure) -> endings.add(new Ending(index, atNanos, failure))))
                .toList();
        long startNanos = queue.clock().nowNanos();
        queue.add(sweep, false);
        start.accept(queue);
        RuntimeException stoppedBy = null;
        long elapsedNanos = 0;
        for (int out = sweep.size(); out > 0; out--) {
            Ending ending = next(endings);
            elapsedNanos = Math.max(elapsedNanos, ending.atNanos() - startNanos);
            try {
                if (stoppedBy == null) {
                    listener.done(ending.index(), elapsedNanos, ending.failure());
                }
            } catch (RuntimeException e) {
                stoppedBy = e;
                out -= queue.withdraw(sweep).size();
            }
        }
        if (stoppedBy != null) {
            throw stoppedBy;
        }
        return elapsedNanos;
    }

    private static Ending next(BlockingQueue<Ending> endings) {
        try {
            return endings.take();
        } catch (InterruptedException _) {
            Ending ending = next(endings);
            Thread.currentThread().interrupt();
            return ending;
        }
    }
}
