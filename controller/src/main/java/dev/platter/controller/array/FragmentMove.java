package dev.platter.controller.array;

import dev.platter.controller.block.Slot;
import dev.platter.controller.block.StoredBlock;
import dev.platter.controller.catalog.FragmentEntry;
import java.util.Optional;

/**
 * A fragment that has been written to a new slot. That slot belongs, until the move is committed, to a pending stand-in
 * title, which takes over the old slot afterwards. So whichever slot is spare after a crash is freed with the stand-in.
 *
 * @param block the real title's block, as it was
 * @param standInBlock the block of the stand-in that holds the slot
 */
public record FragmentMove(StoredBlock block, Slot to, long standInBlock) {
    /** Where it was, unless the catalog had lost it. */
    public Optional<Slot> from() {
        return block.slots().stream()
                .filter(slot -> slot.fragment() == to.fragment())
                .findFirst();
    }

    FragmentEntry entryAt(Slot slot) {
        return new FragmentEntry(block.title(), block.index(), block.fragmentCount(), block.checksum(), slot);
    }
}
