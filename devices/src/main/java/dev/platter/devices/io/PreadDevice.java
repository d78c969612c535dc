package dev.platter.devices.io;

import dev.platter.devices.ClockKind;
import dev.platter.devices.Device;
import dev.platter.devices.PlatterException;
import dev.platter.devices.Segments;
import dev.platter.devices.Transfer;
import java.lang.foreign.MemorySegment;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The engines that make blocking calls. A plain sweep reaches the disk exactly in its order; a queue takes threads. */
public final class PreadDevice implements Device {

    /** A positioned read or write, which returns the bytes moved or minus errno. */
    interface SystemCall {
        long invoke(int descriptor, MemorySegment buffer, long offsetBytes);
    }

    private final DeviceFile file;
    private final int queueDepth;
    private final SystemCall pread;
    private final SystemCall pwrite;

    /** Takes over the file, and closes it. */
    public PreadDevice(DeviceFile file) {
        this(file, 1);
    }

    PreadDevice(DeviceFile file, int queueDepth) {
        this(file, queueDepth, Libc::pread, Libc::pwrite);
    }

    PreadDevice(DeviceFile file, int queueDepth, SystemCall pread, SystemCall pwrite) {
        this.queueDepth = queueDepth;
        this.file = file;
        this.pread = pread;
        this.pwrite = pwrite;
    }

    @Override
    public String name() {
        return file.node().path().toString();
    }

    @Override
    public long capacityBytes() {
        return file.capacityBytes();
    }

    @Override
    public ClockKind clockKind() {
        return ClockKind.MEASURED;
    }

    @Override
    public long sweep(List<Transfer> transfers, Listener listener) {
        long startNanos = System.nanoTime();
        for (int index = 0; index < transfers.size(); index++) {
            PlatterException failure = make(transfers.get(index));
            listener.done(index, System.nanoTime() - startNanos, failure);
        }
        return System.nanoTime() - startNanos;
    }

    @Override
    public int queueDepth() {
        return queueDepth;
    }

    @Override
    public void sync() {
        int result = Libc.fdatasync(file.descriptor());
        if (result < 0) {
            throw failure("flush " + name(), -result);
        }
    }

    @Override
    public void close() {
        file.close();
    }

    /** Why the transfer may not be made, if it may not. */
    @Nullable
    PlatterException refusalOf(Transfer transfer) {
        return transfer.isWrite() && !file.isWritable()
                ? new PlatterException(name() + " is open for reading only.")
                : transfer.outOfRange(this);
    }

    /** The error for a transfer that got this far, and then had a result of 0 or minus errno. */
    PlatterException failureOf(Transfer transfer, long doneBytes, int result) {
        long offsetBytes = transfer.offsetBytes() + doneBytes;
        return result == 0
                ? new PlatterException(
                        name() + " ended early, at byte " + offsetBytes + "; check that it has not been cut short.")
                : failure((transfer.isWrite() ? "write " : "read ") + name() + " at byte " + offsetBytes, -result);
    }

    private @Nullable PlatterException make(Transfer transfer) {
        PlatterException refusal = refusalOf(transfer);
        SystemCall call = transfer.isWrite() ? pwrite : pread;
        long doneBytes = 0;
        while (refusal == null && doneBytes < transfer.lengthBytes()) {
            Segments rest = transfer.memory().slice(doneBytes, transfer.lengthBytes() - doneBytes);
            long offsetBytes = transfer.offsetBytes() + doneBytes;
            long result = rest.isContiguous()
                    ? call.invoke(file.descriptor(), rest.only(), offsetBytes)
                    : Libc.moveScattered(file.descriptor(), transfer.isWrite(), rest, offsetBytes);
            if (result > 0) {
                doneBytes += result;
            } else if (result != -Libc.EINTR) {
                return failureOf(transfer, doneBytes, (int) result);
            }
        }
        return refusal;
    }

    private static PlatterException failure(String action, int errno) {
        return errno == Libc.ENOSPC
                ? new NoSpaceException(action)
                : new PlatterException(
                        "Cannot " + action + ": " + Libc.describe(errno) + "; check the disk and the kernel log.");
    }
}
