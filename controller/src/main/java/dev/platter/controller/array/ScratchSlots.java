package dev.platter.controller.array;

import dev.platter.api.Title;
import dev.platter.controller.coding.StoredBlock;
import dev.platter.controller.catalog.StoredTitle;
import dev.platter.controller.plugin.Placer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/**
 * Free slots that a test may write to. They belong to a pending title that is never committed, so no journal names
 * them, and after a crash the next writer frees them.
 */
public final class ScratchSlots implements AutoCloseable {
    private final DiskArray array;
    private final StoredTitle title;
    private final List<StoredBlock> blocks = new ArrayList<>();

    /** Takes room for this many blocks, or for as many as fit. The array must be open for writing. */
    public ScratchSlots(DiskArray array, Placer placer, int wantedBlocks) {
        Commits commits = array.commits();
        SlotChooser slots = new SlotChooser(array, placer, new NewTitle("scratch", Title.UNKNOWN_SIZE, 0, false));
        this.array = array;
        this.title = slots.title();
        array.catalog().titles().addPending(title);
        try {
            while (blocks.size() < wantedBlocks) {
                blocks.add(slots.place(blocks.size(), array.blockBytes(), 0));
            }
        } catch (RuntimeException e) {
            if (blocks.isEmpty() || !(e instanceof ArrayFullException)) {
                commits.abandon(title);
                throw e;
            }
        }
    }

    /** There is at least one. */
    public List<StoredBlock> blocks() {
        return Collections.unmodifiableList(blocks);
    }

    /** Frees the slots. No write to them may be under way. */
    @Override
    public void close() {
        array.commits().abandon(title);
    }
}
