package dev.platter.controller.loop;

import dev.platter.controller.block.Buffer;
import dev.platter.controller.block.Piece;
import dev.platter.controller.block.Slot;
import dev.platter.controller.block.StoredBlock;
import dev.platter.devices.PlatterException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** A block that a stream waits for, and what has been learnt about its fragments from reads that failed. */
final class BlockRead implements Job {
    private final Lane lane;
    private final StoredBlock block;
    private final CompletableFuture<Buffer> result = new CompletableFuture<>();
    private final Set<Slot> unreadable = new HashSet<>(0);
    private final List<List<Slot>> mismatched = new ArrayList<>(0);
    private @Nullable PlatterException lastFailure;

    BlockRead(Lane lane, StoredBlock block) {
        this.lane = lane;
        this.block = block;
    }

    @Override
    public StoredBlock block() {
        return block;
    }

    Lane lane() {
        return lane;
    }

    CompletableFuture<Buffer> result() {
        return result;
    }

    @Override
    public void abandon(RuntimeException reason) {
        result.completeExceptionally(reason);
    }

    /** The fragments that may still be read. */
    List<Slot> candidates(List<Arm> arms) {
        List<Slot> slots = new ArrayList<>(block.slots().size());
        for (Slot slot : block.slots()) {
            if (arms.get(slot.disk()).isLive() && !unreadable.contains(slot)) {
                slots.add(slot);
            }
        }
        return slots;
    }

    void noteUnreadable(Slot slot, PlatterException failure) {
        unreadable.add(slot);
        lastFailure = failure;
    }

    void noteMismatch(List<Piece> pieces) {
        mismatched.add(pieces.stream().map(Piece::slot).toList());
    }

    /**
     * Whole fragments that have not yet been tried together. One checksum covers the block, so a wrong fragment is
     * found by reading each replica alone, or by leaving out each subblock in turn.
     */
    Optional<List<Slot>> untriedChoice(List<Arm> arms) {
        List<Slot> candidates = candidates(arms);
        if (candidates.size() < block.need()) {
            return Optional.empty();
        }
        return candidates.stream()
                .map(slot -> block.need() == 1
                        ? List.of(slot)
                        : candidates.stream()
                                .filter(other -> candidates.size() == block.need() || !other.equals(slot))
                                .toList())
                .filter(choice -> !mismatched.contains(choice))
                .findFirst();
    }

    /** Ends the read, when no choice of fragments is left. */
    void giveUp() {
        String reason = !mismatched.isEmpty()
                ? "no copy matches its checksum"
                : lastFailure != null ? "its disks report errors" : "its disks are missing";
        abandon(new BlockLostException(block, reason, lastFailure));
    }
}
