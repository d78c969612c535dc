package dev.platter.controller.loop;

import dev.platter.controller.coding.BlockPart;
import dev.platter.controller.coding.Slot;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;

/**
 * Decides which short reads leave their subblock's disk alone, and are rebuilt from other fragments. Each of those costs
 * k seeks where one would do, so they are rationed to one disk's share of all short reads, and cannot snowball.
 */
final class RebuildingReads {
    /** The subblock's disk must take this many times as long as the others would. */
    private static final double LEAST_GAIN = 2;

    /** A shorter wait is no overload. */
    private static final double LEAST_WAIT_MILLIS = 200;

    private static final double MOST_SAVED_READS = 32;

    private final List<Drive> drives;
    private double allowedReads = 1;

    RebuildingReads(List<Drive> drives) {
        this.drives = drives;
    }

    /** Call it each time that the read is looked at, with the work that would go before it on each disk. */
    void consider(BlockRead read, IntToDoubleFunction aheadMillis) {
        BlockPart part = read.part();
        if (part.block().need() == 1 || part.isWhole() || read.avoidsHome()) {
            return;
        }
        if (read.noteConsidered()) {
            allowedReads = Math.min(
                    MOST_SAVED_READS,
                    allowedReads
                            + 1.0
                                    / Math.max(
                                            1,
                                            drives.stream()
                                                    .filter(Drive::isLive)
                                                    .count()));
        }
        List<Slot> slots = read.candidates(drives);
        Optional<Slot> home = part.homeAmong(slots);
        if (allowedReads < 1
                || home.isEmpty()
                || aheadMillis.applyAsDouble(home.get().disk()) < LEAST_WAIT_MILLIS) {
            return;
        }
        ToDoubleFunction<Slot> endMillis = slot ->
                aheadMillis.applyAsDouble(slot.disk()) + drives.get(slot.disk()).accessMillis(part, slot);
        double othersMillis = slots.stream()
                .filter(slot ->
                        !slot.equals(home.get()) && drives.get(slot.disk()).isLive())
                .mapToDouble(endMillis)
                .sorted()
                .skip(part.block().need() - 1L)
                .findFirst()
                .orElse(Double.POSITIVE_INFINITY);
        if (LEAST_GAIN * othersMillis < endMillis.applyAsDouble(home.get())) {
            allowedReads--;
            read.avoidHome();
        }
    }
}
