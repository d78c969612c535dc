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
        database.update(
                "INSERT OR IGNORE INTO unnamed_content VALUES (?, ?)",
                content.id(),
                content.slotBytes(catalog.blockBytes()));
    }

    /** For content that has been given a name. */
    public void remove(long id) {
        database.update("DELETE FROM unnamed_content WHERE id = ?", id);
    }

    public List<Long> ids() {
        return database.list("SELECT id FROM unnamed_content", row -> row.getLong(1));
    }

    /** Frees some of its slots, so that others get their turn. True once none is left, or if it has a name after all. */
    public boolean freeSome(long id, IntFunction<DiskEntry> disks) {
        int slotBytes = (int) database.number("SELECT slot_bytes FROM unnamed_content WHERE id = ?", id);
        if (slotBytes == 0) {
            return true;
        }
        FragmentTable fragments = new FragmentTable(catalog);
        fragments
                .someOf(id)
                .forEach(entry -> fragments.free(
                        entry, slotBytes, disks.apply(entry.slot().disk())));
        if (database.number("SELECT 1 FROM fragments WHERE title = ? LIMIT 1", id) != 0) {
            return false;
        }
        database.update("DELETE FROM lost_blocks WHERE title = ?", id);
        remove(id);
        return true;
    }
}
