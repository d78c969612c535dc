package dev.platter.controller.loop;

import dev.platter.controller.buffers.Buffer;
import dev.platter.controller.coding.Slot;
import dev.platter.controller.coding.StoredBlock;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * One client's queue into the period loop. Each period serves its oldest jobs, up to its quota. Any thread may use it;
 * results arrive on the loop's thread, so what is chained to them must be brief.
 */
public final class Lane implements AutoCloseable {
    /** How a lane is treated. */
    public enum Service {
        /** It gets its quota in every period. */
        ORDINARY,
        /** The same, but its first blocks arrive only as their period ends, so that the next follow within one. */
        GUARANTEED,
        /** It gets what the others leave of the period's limit. */
        BEST_EFFORT
    }

    private final PeriodLoop loop;
    private final Service service;
    private final long id;
    private final int blocksPerPeriod;
    private final Deque<Job> waiting = new ArrayDeque<>();
    private @Nullable RuntimeException closedBy;
    private final AtomicInteger unfinished = new AtomicInteger();
    private final AtomicBoolean asked = new AtomicBoolean();
    private boolean started;
    private long lastTurn;

    Lane(PeriodLoop loop, long id, int blocksPerPeriod, Service service) {
        this.service = service;
        this.loop = loop;
        this.id = id;
        this.blocksPerPeriod = blocksPerPeriod;
    }

    public int blocksPerPeriod() {
        return blocksPerPeriod;
    }

    /** Gives a buffer that starts with the block's checked bytes, which the caller must close. */
    public CompletableFuture<Buffer> read(StoredBlock block) {
        Optional<Buffer> cached = loop.cache().get(block);
        if (cached.isPresent()) {
            return CompletableFuture.completedFuture(cached.get());
        }
        BlockRead read = new BlockRead(this, block, !asked.getAndSet(true));
        submit(read, read.result());
        return read.result();
    }

    /** Writes the encoded block to its slots, and closes the buffer. It is durable after the disks are synced. */
    public CompletableFuture<?> write(StoredBlock block, Buffer encoded) {
        return submitFixed(true, block, encoded);
    }

    /** Reads one fragment as it is, unchecked, into its place in the buffer, and closes the buffer. */
    public CompletableFuture<?> readRaw(StoredBlock block, Slot slot, Buffer into) {
        return submitFixed(false, block.withSlots(List.of(slot)), into);
    }

    /** Drops the jobs that have not begun. */
    @Override
    public void close() {
        close(new CancellationException("the stream was closed"));
        loop.wake();
    }

    long id() {
        return id;
    }

    boolean isBestEffort() {
        return service == Service.BEST_EFFORT;
    }

    boolean startsAtPeriodEnd() {
        return service == Service.GUARANTEED && !started;
    }

    /** Rises each time that a best-effort lane is served, so that the one served longest ago goes first. */
    long lastTurn() {
        return lastTurn;
    }

    void setLastTurn(long turn) {
        lastTurn = turn;
    }

    boolean hasStarted() {
        return started;
    }

    void markStarted() {
        started = true;
    }

    synchronized boolean isClosed() {
        return closedBy != null;
    }

    /** How many jobs a period may take: its quota, as long as no more than two periods' worth are then under way. */
    synchronized int allowance() {
        return Math.clamp(2L * blocksPerPeriod - (unfinished.get() - waiting.size()), 0, blocksPerPeriod);
    }

    synchronized boolean awaitsStart() {
        return waiting.peekFirst() instanceof BlockRead read && read.isAwaitedStart();
    }

    synchronized @Nullable Job poll() {
        Job job = waiting.pollFirst();
        if (job != null) {
            loop.countWaiting(-1);
        }
        return job;
    }

    /** Returns a job that the period did not serve to the head of the queue. */
    void putBack(Job job) {
        enqueue(job, true);
    }

    void close(RuntimeException reason) {
        synchronized (this) {
            if (closedBy == null) {
                closedBy = reason;
            }
        }
        for (Job job = poll(); job != null; job = poll()) {
            job.abandon(reason);
        }
    }

    private CompletableFuture<?> submitFixed(boolean isWrite, StoredBlock block, Buffer buffer) {
        FixedJob job = new FixedJob(this, isWrite, block, buffer, new CompletableFuture<>());
        submit(job, job.result());
        return job.result();
    }

    private void submit(Job job, CompletableFuture<?> result) {
        unfinished.incrementAndGet();
        var _ = result.whenComplete((_, _) -> unfinished.decrementAndGet());
        enqueue(job, false);
        if (job instanceof BlockRead read && read.isAwaitedStart()) {
            loop.noteStart();
        }
        loop.wake();
    }

    private void enqueue(Job job, boolean atHead) {
        RuntimeException reason;
        synchronized (this) {
            reason = closedBy;
            if (reason == null && atHead) {
                waiting.addFirst(job);
            } else if (reason == null) {
                waiting.addLast(job);
            }
            loop.countWaiting(reason == null ? 1 : 0);
        }
        if (reason != null) {
            job.abandon(reason);
        }
    }
}
