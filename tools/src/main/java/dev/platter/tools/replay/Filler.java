package dev.platter.tools.replay;

import dev.platter.controller.buffers.Buffer;
import dev.platter.controller.buffers.BufferPool;
import dev.platter.controller.coding.StoredBlock;
import java.lang.foreign.ValueLayout;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/** Random bytes that every write of a replay shares, so that no disk can compress them away. */
final class Filler implements AutoCloseable {
    private final BufferPool pool;
    private @Nullable Buffer buffer;

    Filler(BufferPool pool) {
        this.pool = pool;
    }

    Buffer lend(StoredBlock block) {
        if (buffer == null || buffer.memory().byteSize() < block.bufferBytes()) {
            close();
            buffer = pool.lend(block.bufferBytes());
            SplittableRandom random = new SplittableRandom(0);
            for (long word = 0; word < buffer.memory().byteSize() / Long.BYTES; word++) {
                buffer.memory().setAtIndex(ValueLayout.JAVA_LONG, word, random.nextLong());
            }
        }
        return buffer.share();
    }

    @Override
    public void close() {
        if (buffer != null) {
            buffer.close();
            buffer = null;
        }
    }
}
