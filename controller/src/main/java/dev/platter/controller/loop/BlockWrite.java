package dev.platter.controller.loop;

import dev.platter.controller.block.Buffer;
import dev.platter.controller.block.StoredBlock;
import java.util.concurrent.CompletableFuture;

/** A block to be written to all its slots. The job holds the buffer until it ends. */
record BlockWrite(StoredBlock block, Buffer buffer, CompletableFuture<Boolean> written) implements Job {
    @Override
    public void abandon(RuntimeException reason) {
        buffer.close();
        written.completeExceptionally(reason);
    }
}
