package dev.platter.devices.io;

import static java.util.Objects.requireNonNull;

import dev.platter.devices.ClockKind;
import dev.platter.devices.Device;
import dev.platter.devices.PlatterException;
import dev.platter.devices.QueueLimit;
import dev.platter.devices.QueueThread;
import dev.platter.devices.QueuedTransfer;
import dev.platter.devices.Transfer;
import dev.platter.devices.TransferQueue;
import java.util.List;
import java.util.concurrent.locks.ReentrantLock;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The {@code io_uring} engine: one thread keeps the drive's queue full. A sweep of one transfer goes the blocking
 * way, past the queue.
 */
final class UringDevice implements Device {
    private final DeviceFile file;
    private final PreadDevice blocking;
    private final QueueThread thread;
    private final ReentrantLock ringInUse = new ReentrantLock();

    /** Made when it is first needed, since most commands never read a block. */
    private volatile @Nullable Ring ring;

    private volatile boolean closing;

    UringDevice(DeviceFile file, int queueDepth) {
        this.file = file;
        this.blocking = new PreadDevice(file, queueDepth);
        this.thread = new QueueThread(blocking.name(), this::workOff);
    }

    @Override
    public String name() {
        return blocking.name();
    }

    @Override
    public long capacityBytes() {
        return blocking.capacityBytes();
    }

    @Override
    public ClockKind clockKind() {
        return ClockKind.MEASURED;
    }

    @Override
    public int queueDepth() {
        return blocking.queueDepth();
    }

    @Override
    public long sweep(List<Transfer> transfers, Listener listener) {
        return transfers.size() == 1
                ? blocking.sweep(transfers, listener)
                : sweep(transfers, QueueLimit.ofTransfers(Math.max(1, queueDepth())), listener);
    }

    @Override
    public void start(TransferQueue queue) {
        thread.start(queue);
        Ring waiting = ring;
        if (waiting != null && ringInUse.isLocked()) {
            waiting.wake();
        }
    }

    @Override
    public void sync() {
        blocking.sync();
    }

    /** Does not wait for a transfer that hangs; the ring is closed when that ends. */
    @Override
    public void close() {
        closing = true;
        closeRingIfFree();
        blocking.close();
    }

    private void workOff(TransferQueue queue) {
        ringInUse.lock();
        try {
            new Submissions(ringFor(queue.limit().depth()), queue).run();
        } catch (PlatterException _) {
            // No ring is to be had, as when locked memory has run out. Blocking calls do the same job, or say why not.
            blocking.start(queue);
        } finally {
            ringInUse.unlock();
            closeRingIfFree();
        }
    }

    private Ring ringFor(int depth) {
        if (closing) {
            throw closed();
        }
        Ring fitting = ring;
        if (fitting == null || fitting.depth() < depth) {
            closeRing();
            fitting = new Ring(depth);
            ring = fitting;
        }

        return fitting;
    }

    private void closeRingIfFree() {
        if (closing && ringInUse.tryLock()) {
            try {
                closeRing();
            } finally {
                ringInUse.unlock();
            }
        }
    }

    private void closeRing() {
        Ring open = ring;
        ring = null;
        if (open != null) {
            open.close();
        }
    }

    private PlatterException closed() {
        return new PlatterException(name() + " has been closed.");
    }

    /** The transfers that the kernel has, by the tag that each was queued with. */
    private final class Submissions implements Ring.Reaper {
        private final Ring open;
        private final TransferQueue queue;
        private final @Nullable QueuedTransfer[] byTag;
        private final int[] doneBytes;
        private long nowNanos;
        private int out;

        Submissions(Ring open, TransferQueue queue) {
            this.open = open;
            this.queue = queue;
            byTag = new QueuedTransfer[queue.limit().depth()];
            doneBytes = new int[byTag.length];
        }

        void run() {
            try {
                for (fill(); out > 0; fill()) {
                    open.submitAndWait();
                    // The drive may be idle until the next submission, so the clock is read once for all completions.
                    nowNanos = queue.clock().nowNanos();
                    open.reap(this);
                }
            } catch (PlatterException e) {
                closeRing();
                IntStream.range(0, byTag.length)
                        .filter(tag -> byTag[tag] != null)
                        .forEach(tag -> end(tag, e));
                throw e;
            }
        }

        @Override
        public void completed(int tag, int result) {
            Transfer transfer = requireNonNull(byTag[tag]).transfer();
            doneBytes[tag] += Math.max(0, result);
            if (doneBytes[tag] == transfer.lengthBytes()) {
                end(tag, null);
            } else if (result == -Libc.EINTR || result == -Libc.EAGAIN || result > 0) {
                submit(tag, transfer);
            } else {
                end(tag, blocking.failureOf(transfer, doneBytes[tag], result));
            }
        }

        private void fill() {
            for (QueuedTransfer next = queue.take(); next != null; next = queue.take()) {
                int tag = 0;
                while (byTag[tag] != null) {
                    tag++;
                }
                byTag[tag] = next;
                doneBytes[tag] = 0;
                out++;
                submit(tag, next.transfer());
            }
        }

        private void submit(int tag, Transfer transfer) {
            PlatterException refusal = closing ? closed() : blocking.refusalOf(transfer);
            try {
                if (refusal == null) {
                    open.queue(file.descriptor(), transfer, doneBytes[tag], tag);
                    return;
                }
            } catch (PlatterException e) {
                refusal = e;
            }
            nowNanos = queue.clock().nowNanos();
            end(tag, refusal);
        }

        private void end(int tag, @Nullable PlatterException failure) {
            QueuedTransfer ended = requireNonNull(byTag[tag]);
            byTag[tag] = null;
            out--;
            queue.ended(ended, nowNanos, failure);
        }
    }
}
