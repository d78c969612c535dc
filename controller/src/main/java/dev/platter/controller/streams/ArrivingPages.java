package dev.platter.controller.streams;

import dev.platter.controller.buffers.BlockCache;
import dev.platter.controller.buffers.Buffer;
import dev.platter.controller.buffers.BufferPool;
import dev.platter.controller.coding.BlockPart;
import dev.platter.controller.coding.StoredBlock;
import dev.platter.controller.loop.BlockLostException;
import dev.platter.controller.loop.Deadline;
import dev.platter.controller.loop.Lane;
import dev.platter.devices.Parallel;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;

/** The reads that a stream has asked for, handed out a page at a time. Their memory is given back to its share. */
final class ArrivingPages implements AutoCloseable {
    /** At most a page of checked bytes, and the memory that they count for. */
    record Page(Buffer bytes, long chargedBytes, long arrivalNanos) {}

    /** The stream wants the block's bytes from {@code fromByte} up to {@code toByte}. */
    private record Read(
            BlockPart part,
            int fromByte,
            int toByte,
            long chargedBytes,
            Deadline deadline,
            CompletableFuture<Arrival> arrival) {}

    private final Lane lane;
    private final DeadlineStream.Source source;
    private final MemoryShare share;
    private final Deque<Read> reads = new ArrayDeque<>();
    private final Deque<Page> pages = new ArrayDeque<>();
    private @Nullable Page taken;

    ArrivingPages(Lane lane, DeadlineStream.Source source, MemoryShare share) {
        this.lane = lane;
        this.source = source;
        this.share = share;
    }

    /** The memory for a read of the part, if no fragment fails. */
    static long bytesFor(BlockPart part) {
        return BufferPool.bytesInPages(part.isWhole() ? part.block().bufferBytes() : part.rangeBytes());
    }

    /**
     * Asks for the part, whose memory has been taken, or uses what the cache has from that byte on.
     *
     * @return how many of the wanted bytes that brings
     */
    int add(BlockPart part, int fromByte, int toByte, Deadline deadline) {
        Optional<BlockCache.Hit> hit = lane.cached(part.block(), fromByte);
        BlockPart got = hit.map(BlockCache.Hit::part).orElse(part);
        int endByte = Math.min(toByte, Math.min(part.toByte(), got.toByte()));
        CompletableFuture<Buffer> bytes = hit.map(found -> CompletableFuture.completedFuture(found.bytes()))
                .orElseGet(() -> source.read(lane, part, deadline));
        reads.addLast(new Read(got, fromByte, endByte, bytesFor(part), deadline, Arrival.of(bytes, source)));
        return endByte - fromByte;
    }

    boolean isReady() {
        return !pages.isEmpty()
                || (!reads.isEmpty() && reads.getFirst().arrival().isDone());
    }

    /** Waits for the next page, which stays valid until it is {@linkplain #freeTaken freed}. */
    Page take() {
        if (pages.isEmpty()) {
            openNextRead();
        }
        taken = pages.removeFirst();
        return taken;
    }

    void freeTaken() {
        if (taken != null) {
            free(taken);
            taken = null;
        }
    }

    /** Drops the last pages down to this much, if all have arrived, and tells how many bytes they had. */
    long trimTo(long keptBytes) {
        if (!reads.stream().allMatch(read -> read.arrival().state() == Future.State.SUCCESS)) {
            return 0;
        }
        while (!reads.isEmpty()) {
            openNextRead();
        }
        long heldBytes = pages.stream().mapToLong(Page::chargedBytes).sum();
        long droppedBytes = 0;
        while (heldBytes > keptBytes && pages.size() > 1) {
            Page last = pages.removeLast();
            heldBytes -= last.chargedBytes();
            droppedBytes += last.bytes().memory().byteSize();
            free(last);
        }
        return droppedBytes;
    }

    @Override
    public void close() {
        freeTaken();
        pages.forEach(this::free);
        pages.clear();
        for (Read read = reads.poll(); read != null; read = reads.poll()) {
            share.add(-read.chargedBytes());
            Arrival.discard(read.arrival());
        }
    }

    private void openNextRead() {
        Arrival arrival = awaitNextRead();
        Read read = reads.removeFirst();
        long eachBytes = Math.min(BufferPool.PAGE_BYTES, read.chargedBytes());
        try (Buffer bytes = arrival.bytes()) {
            List<Buffer> slices = bytes.sliceByPage(
                    read.fromByte() - read.part().fromByte(),
                    read.toByte() - read.part().fromByte());
            slices.forEach(slice -> pages.addLast(new Page(slice, eachBytes, arrival.atNanos())));
            share.add(slices.size() * eachBytes - read.chargedBytes());
        }
    }

    /** A block that could not be read may have been moved, and is then read again. */
    private Arrival awaitNextRead() {
        while (true) {
            Read read = reads.getFirst();
            try {
                return Parallel.await(read.arrival());
            } catch (BlockLostException e) {
                StoredBlock moved = source.lookUpAgain(read.part().block());
                if (moved.equals(read.part().block())) {
                    throw e;
                }
                BlockPart part = read.part().of(moved);
                Deadline now = new Deadline(0, false, read.deadline().noticeNanos());
                reads.removeFirst();
                reads.addFirst(new Read(
                        part,
                        read.fromByte(),
                        read.toByte(),
                        read.chargedBytes(),
                        now,
                        Arrival.of(source.read(lane, part, now), source)));
            }
        }
    }

    private void free(Page page) {
        page.bytes().close();
        share.add(-page.chargedBytes());
    }
}
