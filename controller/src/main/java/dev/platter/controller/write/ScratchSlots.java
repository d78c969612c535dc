package dev.platter.controller.write;

import dev.platter.api.Title;
import dev.platter.controller.array.DiskArray;
import dev.platter.controller.coding.StoredBlock;
import dev.platter.controller.commit.TitleCommits;
import dev.platter.controller.content.Content;
import dev.platter.controller.plugin.Placer;
import dev.platter.controller.store.ArrayFullException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.UnaryOperator;

/** Free slots that a replay may write to. They are content that never gets a name, so a crash frees them too. */
public final class ScratchSlots implements AutoCloseable {
    private final TitleCommits commits;
    private final Content content;
    private final List<StoredBlock> blocks = new ArrayList<>();

    /** Takes room for this many blocks, or for as many as fit. The array must be open for writing. */
    public ScratchSlots(DiskArray array, Placer placer, int blockBytes, int wantedBlocks) {
        commits = array.commits().titles();
        SlotChooser slots = new SlotChooser(
                array, placer, new Title(commits.nextContentIds(1), "scratch", Title.UNKNOWN_SIZE, 1), blockBytes);
        content = slots.content();
        try {
            while (blocks.size() < wantedBlocks) {
                blocks.add(slots.place(blocks.size(), blockBytes, UnaryOperator.identity()));
            }
        } catch (RuntimeException e) {
            if (blocks.isEmpty() || !(e instanceof ArrayFullException)) {
                commits.discard(List.of(content.id()));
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
        commits.discard(List.of(content.id()));
    }
}
