package dev.platter.controller.content;

import dev.platter.controller.coding.Slot;
import dev.platter.controller.coding.StoredBlock;
import java.util.List;
import java.util.function.Predicate;

/**
 * A block as it is, and as it is to be.
 */
public record BlockChange(Content content, StoredBlock before, StoredBlock after) {
    public List<FragmentEntry> gained() {
        return entries(after, slot -> !before.slots().contains(slot));
    }

    public List<FragmentEntry> lost() {
        return entries(before, slot -> !after.slots().contains(slot));
    }

    /** The fragments that stay, if the number of copies that their records state has changed. */
    public List<FragmentEntry> recounted() {
        return entries(
                after,
                slot -> before.fragmentCount() != after.fragmentCount()
                        && before.slots().contains(slot));
    }

    private static List<FragmentEntry> entries(StoredBlock block, Predicate<Slot> wanted) {
        return block.slots().stream()
                .filter(wanted)
                .map(slot -> FragmentEntry.of(block, slot))
                .toList();
    }
}
