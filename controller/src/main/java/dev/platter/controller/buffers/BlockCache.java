package dev.platter.controller.buffers;

import static java.util.Objects.requireNonNull;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.platter.controller.coding.BlockPart;
import java.util.Optional;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;

/** Checked parts of blocks that were read lately. A title's id is never reused, so nothing in here goes stale. */
public final class BlockCache implements AutoCloseable {
    private record Key(long title, long index, int fromByte, int toByte) {
        Key(BlockPart part) {
            this(part.block().title(), part.block().index(), part.fromByte(), part.toByte());
        }
    }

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

    /** A hold on the part's bytes, which the caller must close. */
    public Optional<Buffer> get(BlockPart part) {
        Buffer found = blocks == null ? null : blocks.getIfPresent(new Key(part));
        if (found == null || !found.tryShare()) {
            return Optional.empty();
        }
        hits.increment();
        return Optional.of(found);
    }

    public void put(BlockPart part, Buffer buffer) {
        if (blocks != null) {
            blocks.put(new Key(part), buffer.share());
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
