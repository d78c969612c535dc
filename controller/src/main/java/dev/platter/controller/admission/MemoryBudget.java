package dev.platter.controller.admission;

import dev.platter.controller.buffers.BufferPool;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongSupplier;

/**
 * Shares out the memory for buffers between guaranteed streams and best effort. Every page that is sent comes by here,
 * so it takes no lock. What two streams may then take together is held to the limit by the pool.
 */
final class MemoryBudget {
    /** Below this share of free memory, reads wait or get shorter. Paused streams are trimmed a little sooner. */
    private static final double SHORT_SHARE = 0.02;

    /** A stream's memory. It counts for its floor at least, so that this much is always there for it. One thread uses it at a time. */
    final class Account {
        private final long floorBytes;
        private volatile long heldBytes;
        private volatile long ownReserveBytes;

        private Account(long floorBytes) {
            this.floorBytes = floorBytes;
        }

        /** It never takes over half of what is free, so that one stream cannot leave a newcomer nothing. */
        long take(long wantedBytes) {
            double freeBytes = (double) Math.max(0, freeForStreams());
            double mostBytes = Math.max(0, floorBytes - heldBytes)
                    + Math.min(freeBytes / 2, wantedBytes * freeBytes / (SHORT_SHARE * forStreams()));
            long grantedBytes = wantedBytes <= mostBytes
                    ? wantedBytes
                    : (long) mostBytes / BufferPool.PAGE_BYTES * BufferPool.PAGE_BYTES;
            add(grantedBytes);
            return grantedBytes;
        }

        void add(long bytes) {
            long beforeBytes = heldBytes;
            heldBytes = beforeBytes + bytes;
            streamBytes.addAndGet(Math.max(floorBytes, beforeBytes + bytes) - Math.max(floorBytes, beforeBytes));
        }

        void setReserve(long bytes) {
            reserveBytes.addAndGet(bytes - ownReserveBytes);
            ownReserveBytes = bytes;
        }

        /** Call it once. What is still held counts until it is given back. */
        void close() {
            setReserve(0);
            streamBytes.addAndGet(-floorBytes);
        }
    }

    private final long totalBytes;
    private final long keptBytes;
    private final AtomicLong streamBytes = new AtomicLong();
    private final AtomicLong bestEffortBytes = new AtomicLong();
    private final AtomicLong reserveBytes = new AtomicLong();
    private volatile LongSupplier waitingBytes = () -> 0;

    /** Streams leave so much to best effort and to reads that are tried again. */
    MemoryBudget(long totalBytes, long keptBytes) {
        this.totalBytes = totalBytes;
        this.keptBytes = keptBytes;
    }

    /** Reads that wait for the disks have no memory yet, and others send as much again before they get it. */
    void leaveOut(LongSupplier bytes) {
        waitingBytes = bytes;
    }

    long waitingBytes() {
        return waitingBytes.getAsLong();
    }

    Account open(long floorBytes) {
        streamBytes.addAndGet(floorBytes);
        return new Account(floorBytes);
    }

    void addBestEffort(long bytes) {
        bestEffortBytes.addAndGet(bytes);
    }

    long totalBytes() {
        return totalBytes;
    }

    long bestEffortBytes() {
        return bestEffortBytes.get();
    }

    long forStreams() {
        return totalBytes - Math.max(keptBytes, bestEffortBytes.get());
    }

    /** What streams have to hold because their clients hold little. */
    long reserveBytes() {
        return reserveBytes.get();
    }

    /** What streams have besides their reserves. */
    long forReads() {
        return forStreams() - reserveBytes();
    }

    long freeForStreams() {
        return forStreams() - streamBytes();
    }

    boolean isShort() {
        return freeForStreams() < 2 * SHORT_SHARE * forStreams();
    }

    /** Whether this much is not free now, but is so little of the whole that running streams soon give it back. */
    boolean comesFreeSoon(long bytes) {
        return freeForStreams() - bytes < SHORT_SHARE * forStreams() && bytes < 2 * SHORT_SHARE * forStreams();
    }

    /** If streams are left this much. Best effort may take half at most, so that it cannot lock them out. */
    long freeForBestEffort(long leftToStreamsBytes) {
        return Math.min(totalBytes / 2, Math.max(keptBytes, totalBytes - leftToStreamsBytes)) - bestEffortBytes.get();
    }

    long streamBytes() {
        return Math.max(0, streamBytes.get() - waitingBytes());
    }

    /** Reads that have been sent for beyond the total wait at the pool, and hold nothing. */
    long promisedBytes() {
        return Math.min(totalBytes, streamBytes() + bestEffortBytes.get());
    }
}
