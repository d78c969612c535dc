package dev.platter.devices.io;

import dev.platter.devices.ClockKind;
import dev.platter.devices.Device;
import dev.platter.devices.PlatterException;
import dev.platter.devices.Transfer;
import java.lang.foreign.MemorySegment;
import java.util.List;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The {@code io_uring} engine. It keeps several transfers of a sweep with the drive at once, so that the drive can
 * reorder them, and the next is there when one ends. Labels and journals go the blocking way, past any sweep.
 */
final class UringDevice implements Device {
    private final DeviceFile file;
    private final PreadDevice blocking;
    private final int depth;
    private final Ring ring;
    private final ReentrantLock ringInUse = new ReentrantLock();
    private volatile boolean closing;
    private boolean ringClosed;

    UringDevice(DeviceFile file, int depth) {
        this.file = file;
        this.blocking = new PreadDevice(file);
        this.depth = depth;
        this.ring = new Ring(depth);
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
    public boolean register(MemorySegment buffers) {
        return withRing(() -> ring.register(buffers));
    }

    @Override
    public boolean wantsRegisteredBuffers() {
        return true;
    }

    @Override
    public long sweep(List<Transfer> transfers, Listener listener) {
        return withRing(() -> new Sweep(transfers, listener).run());
    }

    @Override
    public void read(long offsetBytes, MemorySegment into) {
        blocking.read(offsetBytes, into);
    }

    @Override
    public void write(long offsetBytes, MemorySegment from) {
        blocking.write(offsetBytes, from);
    }

    @Override
    public void sync() {
        blocking.sync();
    }

    /** Does not wait for a sweep that hangs; that sweep closes the ring when it ends. */
    @Override
    public void close() {
        closing = true;
        closeRingIfFree();
        blocking.close();
    }

    private <T> T withRing(Supplier<T> work) {
        ringInUse.lock();
        try {
            if (closing) {
                throw new PlatterException(name() + " has been closed.");
            }
            return work.get();
        } finally {
            ringInUse.unlock();
            closeRingIfFree();
        }
    }

    private void closeRingIfFree() {
        if (closing && ringInUse.tryLock()) {
            try {
                if (!ringClosed) {
                    ringClosed = true;
                    ring.close();
                }
            } finally {
                ringInUse.unlock();
            }
        }
    }

    private final class Sweep implements Ring.Reaper {
        private final List<Transfer> transfers;
        private final Listener listener;
        private final int descriptor = file.descriptor();
        private final long startNanos = System.nanoTime();
        private final int[] doneBytes;
        private long elapsedNanos;
        private int next;
        private int out;
        private @Nullable RuntimeException stoppedBy;

        Sweep(List<Transfer> transfers, Listener listener) {
            this.transfers = transfers;
            this.listener = listener;
            this.doneBytes = new int[transfers.size()];
        }

        /** Even when it is stopped, it returns only once the kernel has let go of every buffer. */
        long run() {
            for (fill(); out > 0; fill()) {
                ring.submitAndWait();
                // The drive may be idle until the next submission, so the clock is read once for all completions.
                elapsedNanos = System.nanoTime() - startNanos;
                ring.reap(this);
            }
            if (stoppedBy != null) {
                throw stoppedBy;
            }
            return System.nanoTime() - startNanos;
        }

        @Override
        public void completed(int index, int result) {
            Transfer transfer = transfers.get(index);
            doneBytes[index] += Math.max(0, result);
            if (!closing
                    && (result == -Libc.EINTR
                            || result == -Libc.EAGAIN
                            || (result > 0 && doneBytes[index] < transfer.lengthBytes()))) {
                ring.queue(descriptor, transfer, doneBytes[index], index);
                return;
            }
            out--;
            report(
                    index,
                    doneBytes[index] == transfer.lengthBytes()
                            ? null
                            : blocking.failureOf(transfer, doneBytes[index], Math.min(0, result)));
        }

        private void fill() {
            for (; out < depth && next < transfers.size() && stoppedBy == null; next++) {
                PlatterException refusal = closing
                        ? new PlatterException(name() + " has been closed.")
                        : blocking.refusalOf(transfers.get(next));
                if (refusal == null) {
                    ring.queue(descriptor, transfers.get(next), 0, next);
                    out++;
                } else {
                    elapsedNanos = System.nanoTime() - startNanos;
                    report(next, refusal);
                }
            }
        }

        private void report(int index, @Nullable PlatterException failure) {
            try {
                if (stoppedBy == null) {
                    listener.done(index, elapsedNanos, failure);
                }
            } catch (RuntimeException e) {
                stoppedBy = e;
            }
        }
    }
}
