package dev.platter.controller.array;

import dev.platter.controller.coding.Slot;
import dev.platter.controller.coding.StoredBlock;
import dev.platter.controller.catalog.FragmentEntry;
import java.util.List;
import java.util.function.Predicate;

/**
 * A block whose new fragments have been written. Their slots belong, until the change is committed, to a pending stand-in
 * title, which takes over the lost slots afterwards. So whichever slots are spare after a crash are freed with the stand-in.
 */
public record BlockChange(StoredBlock before, StoredBlock after) {
    public List<FragmentEntry> gained() {
        return entries(after, slot -> !before.slots().contains(slot));
    }

    public List<FragmentEntry> lost() {
        return entries(before, slot -> !after.slots().contains(slot));
    }

    /** The fragments that stay, if the number of copies that their records state has changed. */
    List<FragmentEntry> recounted() {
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
