package dev.platter.controller.content;

import dev.platter.controller.catalog.Catalog;
import dev.platter.controller.catalog.Database;
import dev.platter.controller.catalog.DiskEntry;
import java.util.List;
import java.util.function.IntFunction;

/** Content that no name points to: an upload under way, scratch slots, or what a removal left. A crash frees it. */
public final class UnnamedContent {
    private final Catalog catalog;
    private final Database database;

    public UnnamedContent(Catalog catalog) {
        this.catalog = catalog;
        this.database = catalog.database();
    }

    public void add(Content content) {
        database.update("INSERT OR IGNORE INTO unnamed_content VALUES (?, ?)", content.id(), content.fragmentBytes());
    }

    /** For content that has been given a name. */
    public void remove(long id) {
        database.update("DELETE FROM unnamed_content WHERE id = ?", id);
    }

    public List<Long> ids() {
        return database.list("SELECT id FROM unnamed_content", row -> row.getLong(1));
    }

    /** Frees some of its slots, so that others get their turn, and tells how many. None are left if that is none. */
    public int freeSome(long id, IntFunction<DiskEntry> disks) {
        int fullSlotBytes = (int) database.number("SELECT slot_bytes FROM unnamed_content WHERE id = ?", id);
        // It has been given a name after all.
        if (fullSlotBytes == 0) {
            return 0;
        }
        FragmentTable fragments = new FragmentTable(catalog);
        List<TakenSlot> slots = fragments.someOf(id, fullSlotBytes);
        slots.forEach(slot -> fragments.free(
                slot.entry(), slot.slotBytes(), disks.apply(slot.entry().slot().disk())));
        new PieceSumTable(catalog)
                .removeUpTo(
                        id,
                        slots.isEmpty()
                                ? Long.MAX_VALUE
                                : slots.getLast().entry().block());
        if (slots.isEmpty()) {
            database.update("DELETE FROM lost_blocks WHERE title = ?", id);
            remove(id);
        }
        return slots.size();
    }
}
