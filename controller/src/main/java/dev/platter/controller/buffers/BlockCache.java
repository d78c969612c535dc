package dev.platter.controller.buffers;

import static java.util.Objects.requireNonNull;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.RemovalCause;
import dev.platter.controller.coding.BlockPart;
import dev.platter.controller.coding.StoredBlock;
import java.util.Comparator;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Checked parts of blocks that were read lately. A title's id is never reused, so nothing in here goes stale. */
public final class BlockCache implements AutoCloseable {
    /** A part, and a hold on its bytes, which the caller must close. */
    public record Hit(BlockPart part, Buffer bytes) {}

    private record Key(long title, long index, int fromByte, int toByte) {
        Key(BlockPart part) {
            this(part.block().title(), part.block().index(), part.fromByte(), part.toByte());
        }
    }

    private final @Nullable Cache<Key, Buffer> blocks;

    /** Streams cut their reads differently, so they look for a part by a byte in it. */
    private final NavigableSet<Key> keys = new ConcurrentSkipListSet<>(Comparator.comparingLong(Key::title)
            .thenComparingLong(Key::index)
            .thenComparingInt(Key::fromByte)
            .thenComparingInt(Key::toByte));

    private final LongAdder hits = new LongAdder();

    /** A capacity of 0 turns it off. */
    public BlockCache(long capacityBytes) {
        blocks = capacityBytes == 0
                ? null
                : Caffeine.newBuilder()
                        .executor(Runnable::run)
                        .maximumWeight(capacityBytes)
                        .weigher((Key _, Buffer buffer) ->
                                (int) buffer.segments().byteSize())
                        .<Key, Buffer>removalListener((key, buffer, cause) -> {
                            if (cause != RemovalCause.REPLACED) {
                                keys.remove(requireNonNull(key));
                            }
                            requireNonNull(buffer).close();
                        })
                        .build();
    }

    /** A hold on just this part's bytes, in one place, which the caller must close. */
    public Optional<Buffer> get(BlockPart part) {
        return hold(new Key(part), buffer -> buffer.segments().isContiguous());
    }

    /** A part that has this byte of the block. */
    public Optional<Hit> around(StoredBlock block, int atByte) {
        Key key = keys.floor(new Key(block.title(), block.index(), atByte, Integer.MAX_VALUE));
        return key == null || key.title() != block.title() || key.index() != block.index() || key.toByte() <= atByte
                ? Optional.empty()
                : hold(key, _ -> true).map(bytes -> new Hit(new BlockPart(block, key.fromByte(), key.toByte()), bytes));
    }

    public void put(BlockPart part, Buffer buffer) {
        if (blocks != null) {
            keys.add(new Key(part));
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

    private Optional<Buffer> hold(Key key, Predicate<Buffer> suits) {
        Buffer found = blocks == null ? null : blocks.getIfPresent(key);
        if (found == null || !suits.test(found) || !found.tryShare()) {
            return Optional.empty();
        }
        hits.increment();
        return Optional.of(found);
    }
}
