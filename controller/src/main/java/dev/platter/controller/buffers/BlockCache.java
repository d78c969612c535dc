package dev.platter.controller.buffers;

import static java.util.Objects.requireNonNull;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.platter.controller.coding.StoredBlock;
import java.util.Optional;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;

/** Checked blocks that were read lately. A title's id is never reused, so nothing in here goes stale. */
public final class BlockCache implements AutoCloseable {
    private record Key(long title, long index) {}

    private final @Nullable Cache<Key, Buffer> blocks;
    private final LongAdder hits = new LongAdder();

    /** A capacity of 0 turns it off. */
    public BlockCache(long capacityBytes) {
        blocks = capacityBytes == 0
                ? null
                : Caffeine.newBuilder()
                        .executor(Runnable::run)
                        .maximumWeight(capacityBytes)
                        .weigher((Key _, Buffer buffer) -> (int) buffer.memory().byteSize())
                        .<Key, Buffer>removalListener(
                                (_, buffer, _) -> requireNonNull(buffer).close())
                        .build();
    }

    /** A hold on the block's bytes, which the caller must close. */
    public Optional<Buffer> get(StoredBlock block) {
        Buffer found = blocks == null ? null : blocks.getIfPresent(new Key(block.title(), block.index()));
        if (found == null || !found.tryShare()) {
            return Optional.empty();
        }
        hits.increment();
        return Optional.of(found);
    }

    public void put(StoredBlock block, Buffer buffer) {
        if (blocks != null) {
            blocks.put(new Key(block.title(), block.index()), buffer.share());
        }
    }

    public long hits() {
        return hits.sum();
    }

    @Override
    public void close() {
        if (blocks != null) {
            blocks.invalidateAll();
        }
    }
}
