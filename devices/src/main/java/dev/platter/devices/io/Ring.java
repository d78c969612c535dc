package dev.platter.devices.io;

import dev.platter.devices.PlatterException;
import dev.platter.devices.Segments;
import dev.platter.devices.Transfer;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.lang.invoke.VarHandle;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One io_uring instance: its two queues, mapped into memory. The offsets are those of {@code linux/io_uring.h}, which
 * are the same on every architecture. One thread uses it at a time, and any other may wake that one.
 */
final class Ring implements AutoCloseable {
    private static final long SYS_SETUP = 425;
    private static final long SYS_ENTER = 426;

    /** From Linux 5.19: a completion does not interrupt the thread, which will ask for it soon anyway. */
    private static final int SETUP_COOP_TASKRUN = 1 << 8;

    private static final int ENTER_GET_EVENTS = 1;

    /** Came with Linux 5.6, as did the plain read and write operations. */
    private static final int FEATURE_RW_CUR_POS = 1 << 3;

    private static final long ENTRIES_FILE_OFFSET = 0x10000000L;
    private static final int PARAMS_BYTES = 120;
    private static final long ENTRY_BYTES = 64;
    private static final long COMPLETION_BYTES = 16;
    private static final byte READ_VECTORS = 1;
    private static final byte WRITE_VECTORS = 2;

    private static final byte READ = 22;
    private static final byte WRITE = 23;
    private static final int WAKE_TAG = -1;

    /** Where the kernel puts the count of wake-ups, which nobody reads. It must outlive every ring. */
    private static final MemorySegment WAKE_COUNT = Arena.global().allocate(ValueLayout.JAVA_LONG);

    private static final ValueLayout.OfInt INT = ValueLayout.JAVA_INT;
    private static final ValueLayout.OfLong LONG = ValueLayout.JAVA_LONG;
    private static final VarHandle SHARED_INT = INT.varHandle();

    /** Hears of a finished operation: the tag that it was queued with, and the bytes moved or minus errno. */
    interface Reaper {
        void completed(int tag, int result);
    }

    private final int descriptor;
    private final int depth;
    private final MemorySegment queues;
    private final MemorySegment entries;
    private final int entryMask;
    private final int completionMask;
    private final long submissionTailAt;
    private final long completionHeadAt;
    private final long completionTailAt;
    private final long completionsAt;

    /** From Linux 5.5, the kernel has copied these by the end of the call that submits them. */
    private @Nullable Arena unsubmittedVectors;

    private int submissionTail;
    private int unsubmitted;
    private int transfersInKernel;
    private int wakeDescriptor;
    private boolean awaitsWake;

    Ring(int depth) {
        this.depth = depth;
        try (Arena arena = Arena.ofConfined()) {
            MemorySegment params = arena.allocate(PARAMS_BYTES, Long.BYTES);
            int cooperative = setUp(depth + 1, params, SETUP_COOP_TASKRUN);
            descriptor = cooperative == -Libc.EINVAL ? setUp(depth + 1, params, 0) : cooperative;
            if (descriptor < 0) {
                throw new EngineUnavailableException(Libc.describe(-descriptor));
            }
            if ((params.get(INT, 20) & FEATURE_RW_CUR_POS) == 0) {
                Libc.close(descriptor);
                throw new EngineUnavailableException("it needs Linux 5.6 or later");
            }
            int entryCount = params.get(INT, 0);
            int completionCount = params.get(INT, 4);
            entryMask = entryCount - 1;
            completionMask = completionCount - 1;
            submissionTailAt = params.get(INT, 44);
            completionHeadAt = params.get(INT, 80);
            completionTailAt = params.get(INT, 84);
            completionsAt = params.get(INT, 100);
            long orderAt = params.get(INT, 64);
            queues = map(
                    Math.max(
                            orderAt + (long) Integer.BYTES * entryCount,
                            completionsAt + COMPLETION_BYTES * completionCount),
                    0);
            entries = map(ENTRY_BYTES * entryCount, ENTRIES_FILE_OFFSET);
            for (int index = 0; index < entryCount; index++) {
                queues.set(INT, orderAt + (long) Integer.BYTES * index, index);
            }
        }
        wakeDescriptor = Libc.eventfd();
    }

    int depth() {
        return depth;
    }

    /** From any thread: ends the present or the next wait, so that new transfers need not wait for a completion. */
    synchronized void wake() {
        if (wakeDescriptor >= 0) {
            Libc.signal(wakeDescriptor);
        }
    }

    /** Queues the transfer from this byte of it on. There must be no more operations out than the ring's depth. */
    void queue(int file, Transfer transfer, long fromByte, int tag) {
        long lengthBytes = transfer.lengthBytes() - fromByte;
        Segments rest = transfer.memory().slice(fromByte, lengthBytes);
        if (!rest.isContiguous()) {
            MemorySegment vectors =
                    IoVectors.of(rest, Objects.requireNonNullElseGet(unsubmittedVectors, this::openVectors));
            queue(
                    transfer.isWrite() ? WRITE_VECTORS : READ_VECTORS,
                    file,
                    transfer.offsetBytes() + fromByte,
                    vectors.address(),
                    IoVectors.count(vectors),
                    tag);
            return;
        }
        long address = rest.only().address();

        queue(
                transfer.isWrite() ? WRITE : READ,
                file,
                transfer.offsetBytes() + fromByte,
                address,
                (int) lengthBytes,
                tag);
    }

    private void queue(byte operation, int file, long offsetBytes, long address, int lengthBytes, int tag) {
        long at = ENTRY_BYTES * (submissionTail & entryMask);
        entries.set(ValueLayout.JAVA_BYTE, at, operation);
        entries.set(INT, at + 4, file);
        entries.set(LONG, at + 8, offsetBytes);
        entries.set(LONG, at + 16, address);
        entries.set(INT, at + 24, lengthBytes);
        entries.set(LONG, at + 32, tag);
        SHARED_INT.setRelease(queues, submissionTailAt, ++submissionTail);
        unsubmitted++;
    }

    /** Submits all that is queued, and waits for at least one completion or a wake-up. */
    void submitAndWait() {
        // The kernel prepares a whole batch before the drive sees any of it, so an idle drive gets the first by itself.
        if (transfersInKernel == 0 && unsubmitted > 1) {
            enter(1, 0);
        }
        listenForWake();
        enter(unsubmitted, 1);
    }

    /** Passes on all completions that there are. */
    void reap(Reaper reaper) {
        int tail = (int) SHARED_INT.getAcquire(queues, completionTailAt);
        for (int head = queues.get(INT, completionHeadAt); head != tail; head++) {
            long at = completionsAt + COMPLETION_BYTES * (head & completionMask);
            int tag = (int) queues.get(LONG, at);
            int moved = queues.get(INT, at + 8);
            SHARED_INT.setRelease(queues, completionHeadAt, head + 1);
            if (tag == WAKE_TAG) {
                awaitsWake = false;
                // The read is cancelled when the thread that made it ends. Any other failure would repeat for ever.
                if (moved < 0 && moved != -Libc.ECANCELED && moved != -Libc.EINTR) {
                    stopWaking();
                }
            } else {
                transfersInKernel--;
                reaper.completed(tag, moved);
            }
        }
    }

    @Override
    public void close() {
        stopWaking();
        closeVectors();
        Libc.munmap(entries);
        Libc.munmap(queues);
        Libc.close(descriptor);
    }

    private Arena openVectors() {
        Arena arena = Arena.ofConfined();
        unsubmittedVectors = arena;
        return arena;
    }

    private void closeVectors() {
        if (unsubmittedVectors != null) {
            unsubmittedVectors.close();
            unsubmittedVectors = null;
        }
    }

    private synchronized void listenForWake() {
        if (!awaitsWake && wakeDescriptor >= 0) {
            awaitsWake = true;
            queue(READ, wakeDescriptor, 0, WAKE_COUNT.address(), Long.BYTES, WAKE_TAG);
            transfersInKernel--;
        }
    }

    private synchronized void stopWaking() {
        if (wakeDescriptor >= 0) {
            Libc.close(wakeDescriptor);
            wakeDescriptor = -1;
        }
    }

    private void enter(int toSubmit, int toAwait) {
        long result = Libc.syscall(SYS_ENTER, descriptor, toSubmit, toAwait, toAwait > 0 ? ENTER_GET_EVENTS : 0);
        if (result >= 0) {
            unsubmitted -= (int) result;
            transfersInKernel += (int) result;
            if (unsubmitted == 0) {
                closeVectors();
            }
        } else if (result != -Libc.EINTR && result != -Libc.EAGAIN && result != -Libc.EBUSY) {
            throw new PlatterException("io_uring failed: " + Libc.describe((int) -result) + "; try --engine threads.");
        }
    }

    private static int setUp(int depth, MemorySegment params, int flags) {
        params.set(INT, 8, flags);
        return (int) Libc.syscall(SYS_SETUP, depth, params.address(), 0, 0);
    }

    private MemorySegment map(long lengthBytes, long fileOffset) {
        long address = Libc.mmapShared(descriptor, lengthBytes, fileOffset);
        if (address < 0) {
            Libc.close(descriptor);
            throw new EngineUnavailableException(Libc.describe((int) -address));
        }
        return MemorySegment.ofAddress(address).reinterpret(lengthBytes);
    }
}
