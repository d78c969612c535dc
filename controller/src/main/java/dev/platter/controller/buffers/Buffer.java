package dev.platter.controller.buffers;

import dev.platter.devices.Segments;
import dev.platter.devices.Transfer;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;

/** Aligned off-heap memory on loan from a {@link BufferPool}. It goes back when its last holder closes it. */
public final class Buffer implements AutoCloseable {
    private final Segments memory;

    /** Empty unless it is made of pages, which can outlast it. */
    private final List<Buffer> pages;

    private final Runnable giveBack;
    private final AtomicInteger holders = new AtomicInteger(1);

    Buffer(MemorySegment memory, Runnable giveBack) {
        this.memory = Segments.of(memory);
        this.pages = List.of();
        this.giveBack = giveBack;
    }

    /** Takes over the pages. */
    Buffer(List<Buffer> pages) {
        this.memory = new Segments(pages.stream().map(Buffer::memory).toList());
        this.pages = pages;
        this.giveBack = () -> pages.forEach(Buffer::close);
    }

    /** For a simulated disk. There is no memory behind it, so nothing may touch its bytes. */
    public static Buffer imagined(long lengthBytes) {
        return new Buffer(Transfer.imagined(0, lengthBytes).memory().only(), () -> {});
    }

    /** For a buffer that was not lent in pages. */
    public MemorySegment memory() {
        return memory.only();
    }

    public Segments segments() {
        return memory;
    }

    /** Adds a holder, who must close it too. */
    public Buffer share() {
        holders.incrementAndGet();
        return this;
    }

    /** A part of it, which holds the whole until it is closed. */
    public Buffer slice(long offsetBytes, long lengthBytes) {
        return new Buffer(memory().asSlice(offsetBytes, lengthBytes), share()::close);
    }

    /** These bytes, cut where pages end. If it is made of pages, each slice holds only its own. */
    public List<Buffer> sliceByPage(long fromByte, long toByte) {
        List<Buffer> slices = new ArrayList<>();
        for (long atByte = fromByte; atByte < toByte; ) {
            long intoPage = atByte % BufferPool.PAGE_BYTES;
            long lengthBytes = Math.min(toByte - atByte, BufferPool.PAGE_BYTES - intoPage);
            slices.add(
                    pages.isEmpty()
                            ? slice(atByte, lengthBytes)
                            : pages.get((int) (atByte / BufferPool.PAGE_BYTES)).slice(intoPage, lengthBytes));
            atByte += lengthBytes;
        }
        return slices;
    }

    /** Adds a holder, unless the last one has let go already. */
    boolean tryShare() {
        return holders.getAndUpdate(count -> count > 0 ? count + 1 : 0) > 0;
    }

    @Override
    public void close() {
        int left = holders.decrementAndGet();
        if (left == 0) {
            giveBack.run();
        } else if (left < 0) {
            throw new IllegalStateException("a buffer was closed more often than it was held");
        }
    }
}
