package dev.platter.controller.loop;

import dev.platter.controller.buffers.BlockCache;
import java.util.function.Consumer;
import java.util.function.DoubleSupplier;

/**
 * How a loop departs from the thesis's.
 *
 * @param overlapping whether the next period is planned while this one ends, so that no disk waits at a barrier
 * @param merging whether equal requests in a period are read once
 * @param limitMillis how long a period may last; best-effort lanes get only what the others leave of it
 * @param checking whether reads are held to their checksums, which the blocks of an imaginary array do not have
 * @param onDamage hears, on the loop's thread, of a block in which a read met a bad fragment
 */
public record LoopOptions(
        boolean overlapping,
        boolean merging,
        DoubleSupplier limitMillis,
        BlockCache cache,
        Consumer<BadBlock> onDamage,
        boolean checking) {
    /** A barrier between periods, and every request read. */
    public static final LoopOptions THESIS =
            new LoopOptions(false, false, () -> Double.POSITIVE_INFINITY, new BlockCache(0), _ -> {});

    public LoopOptions(
            boolean overlapping,
            boolean merging,
            DoubleSupplier limitMillis,
            BlockCache cache,
            Consumer<BadBlock> onDamage) {
        this(overlapping, merging, limitMillis, cache, onDamage, true);
    }

    public LoopOptions withoutChecksums() {
        return new LoopOptions(overlapping, merging, limitMillis, cache, onDamage, false);
    }

    public LoopOptions withOverlap(boolean wanted) {
        return new LoopOptions(wanted, merging, limitMillis, cache, onDamage, checking);
    }

    public LoopOptions withMerging(boolean wanted) {
        return new LoopOptions(overlapping, wanted, limitMillis, cache, onDamage, checking);
    }

    public LoopOptions withDamageListener(Consumer<BadBlock> listener) {
        return new LoopOptions(overlapping, merging, limitMillis, cache, listener, checking);
    }
}
