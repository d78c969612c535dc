package dev.platter.controller.buffers;

import dev.platter.devices.Device;
import dev.platter.devices.io.HugePages;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.LongStream;

/** Lends buffers and reuses them. It keeps about as much memory as was ever on loan at once. */
public final class BufferPool implements AutoCloseable {
    private static final long SIZE_STEP_BYTES = 16 << 10;

    /** Reads come in all lengths, and only few sizes of buffer can be reused. */
    private static final long SIZES_A_DOUBLING = 16;

    /** Giving memory back stops every thread for a moment, so this much may lie idle in other sizes. */
    private static final long SPARE_BYTES = 16 << 20;

    /** Shorter buffers touch too few pages for Linux to split their transfers. */
    private static final long HUGE_FROM_BYTES = 512 << 10;

    private static final long SHARED_MAPPING_BYTES = 4 << 20;

    /** Buffers share an arena where one would not fill a huge page. It is closed with the last of them. */
    private record Allocation(Arena arena, AtomicInteger arenaUsers, MemorySegment memory) {
        void free() {
            if (arenaUsers.decrementAndGet() == 0) {
                arena.close();
            }
        }
    }

    private final Map<Long, Deque<Allocation>> idleBySize = new HashMap<>();
    private final Deque<MemorySegment> reserved = new ArrayDeque<>();
    private long reservedSizeBytes;
    private long reservedBytes;
    private final AtomicLong ownedBytes = new AtomicLong();
    private long lentBytes;
    private boolean closed;

    /** Sets aside, once, one piece of memory for buffers of this length. They are lent before any others. */
    public synchronized MemorySegment reserve(long lengthBytes, int count) {
        reservedSizeBytes = sizeFor(lengthBytes);
        // The collector frees it, once no buffer and no device refers to it.
        MemorySegment memory = HugePages.allocate(Arena.ofAuto(), reservedSizeBytes * count);
        LongStream.range(0, count)
                .forEach(index -> reserved.add(memory.asSlice(index * reservedSizeBytes, reservedSizeBytes)));
        reservedBytes = reservedSizeBytes * count;
        return memory;
    }

    /** A buffer of at least this length, with arbitrary contents. */
    public synchronized Buffer lend(long lengthBytes) {
        long sizeBytes = sizeFor(lengthBytes);
        if (sizeBytes == reservedSizeBytes && !reserved.isEmpty()) {
            MemorySegment memory = reserved.removeFirst();
            lentBytes += sizeBytes;
            return new Buffer(memory, () -> takeBackReserved(memory));
        }
        Allocation reused = idle(sizeBytes).pollFirst();
        Allocation allocation = reused != null ? reused : allocate(sizeBytes);
        lentBytes += sizeBytes;
        return new Buffer(allocation.memory(), () -> takeBack(allocation));
    }

    /** Adds idle buffers of this length until the pool has this much, so that the period loop need not wait for memory. */
    public void growTo(long totalBytes, long lengthBytes) {
        long wantedBytes = totalBytes - reservedBytesOfSize(sizeFor(lengthBytes));
        while (ownedBytes.get() < wantedBytes) {
            keep(newAllocation(sizeFor(lengthBytes)));
        }
    }

    /** The memory now on loan. */
    public synchronized long lentBytes() {
        return lentBytes;
    }

    /** Frees the idle buffers now, and the others as they come back: a stalled disk may still be filling one. */
    @Override
    public synchronized void close() {
        closed = true;
        free(Long.MAX_VALUE);
    }

    private static long sizeFor(long lengthBytes) {
        long stepBytes = Math.max(SIZE_STEP_BYTES, Long.highestOneBit(lengthBytes) / SIZES_A_DOUBLING);
        return Math.ceilDiv(lengthBytes, stepBytes) * stepBytes;
    }

    private synchronized long reservedBytesOfSize(long sizeBytes) {
        return sizeBytes == reservedSizeBytes ? reservedBytes : 0;
    }

    private synchronized void takeBackReserved(MemorySegment memory) {
        lentBytes -= memory.byteSize();
        reserved.addFirst(memory);
    }

    private Allocation allocate(long sizeBytes) {
        long lentReservedBytes = reservedBytes - reserved.size() * reservedSizeBytes;
        long idleBytes = ownedBytes.get() - (lentBytes - lentReservedBytes);
        free(Math.min(sizeBytes, idleBytes - SPARE_BYTES));
        return newAllocation(sizeBytes);
    }

    private Allocation newAllocation(long sizeBytes) {
        boolean huge = sizeBytes >= HUGE_FROM_BYTES;
        int count = huge ? (int) Math.ceilDiv(SHARED_MAPPING_BYTES, sizeBytes) : 1;
        Arena arena = Arena.ofShared();
        MemorySegment memory = huge ? HugePages.allocate(arena, count * sizeBytes) : Device.allocate(arena, sizeBytes);
        ownedBytes.addAndGet(count * sizeBytes);
        AtomicInteger users = new AtomicInteger(count);
        for (int index = 1; index < count; index++) {
            keep(new Allocation(arena, users, memory.asSlice(index * sizeBytes, sizeBytes)));
        }
        return new Allocation(arena, users, memory.asSlice(0, sizeBytes));
    }

    private void free(long wantedBytes) {
        long freedBytes = 0;
        for (Deque<Allocation> idle : idleBySize.values()) {
            while (freedBytes < wantedBytes && !idle.isEmpty()) {
                Allocation allocation = idle.removeLast();
                freedBytes += allocation.memory().byteSize();
                allocation.free();
            }
        }
        ownedBytes.addAndGet(-freedBytes);
    }

    private synchronized void takeBack(Allocation allocation) {
        lentBytes -= allocation.memory().byteSize();
        keep(allocation);
    }

    private synchronized void keep(Allocation allocation) {
        if (closed) {
            allocation.free();
        } else {
            idle(allocation.memory().byteSize()).addFirst(allocation);
        }
    }

    private Deque<Allocation> idle(long sizeBytes) {
        return idleBySize.computeIfAbsent(sizeBytes, _ -> new ArrayDeque<>());
    }
}
