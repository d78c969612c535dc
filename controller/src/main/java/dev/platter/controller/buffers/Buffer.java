package dev.platter.controller.buffers;

import java.lang.foreign.MemorySegment;
import java.util.concurrent.atomic.AtomicInteger;

/** Aligned off-heap memory on loan from a {@link BufferPool}. It goes back when its last holder closes it. */
public final class Buffer implements AutoCloseable {
    private final MemorySegment memory;
    private final Runnable giveBack;
    private final AtomicInteger holders = new AtomicInteger(1);

    Buffer(MemorySegment memory, Runnable giveBack) {
        this.memory = memory;
        this.giveBack = giveBack;
    }

    public MemorySegment memory() {
        return memory;
    }

    /** Adds a holder, who must close it too. */
    public Buffer share() {
        holders.incrementAndGet();
        return this;
    }

    /** A part of it, which holds the whole until it is closed. */
    public Buffer slice(long offsetBytes, long lengthBytes) {
        return new Buffer(memory.asSlice(offsetBytes, lengthBytes), share()::close);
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
