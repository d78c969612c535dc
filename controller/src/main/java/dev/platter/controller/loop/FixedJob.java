package dev.platter.controller.loop;

import dev.platter.controller.buffers.Buffer;
import dev.platter.controller.coding.StoredBlock;
import java.util.concurrent.CompletableFuture;

/**
 * Whole fragments to be written to, or read unchecked from, all the block's slots. The retrieval has no choice here,
 * and sees it as load. The job holds the buffer until it ends.
 */
record FixedJob(Lane lane, boolean isWrite, StoredBlock block, Buffer buffer, CompletableFuture<Boolean> result)
        implements Job {
    @Override
    public void abandon(RuntimeException reason) {
        if (result.completeExceptionally(reason)) {
            buffer.close();
        }
    }

    void succeed() {
        if (!result.isDone()) {
            buffer.close();
            result.complete(true);
        }
    }
}
