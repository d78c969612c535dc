package dev.platter.controller.namespace;

import dev.platter.controller.catalog.Catalog;
import dev.platter.controller.catalog.Database;
import dev.platter.devices.label.Format;
import java.util.List;
import java.util.Optional;

/**
 * The ids of the stored titles, as ranges. In format 2 every journal has this list, and names only its own disk's titles.
 * It may also hold titles whose disks were all away at an import.
 */
public final class StoredIds {
    private static final int PAGE_RANGES = 1024;

    private final Catalog catalog;
    private final Database database;

    public StoredIds(Catalog catalog) {
        this.catalog = catalog;
        this.database = catalog.database();
    }

    /** A catalog of format 1 has no such list, so it gets one that lasts as long as the connection. */
    public static StoredIds forImport(Catalog catalog) {
        if (catalog.format() == Format.ONE) {
            catalog.database()
                    .script("CREATE TEMP TABLE stored_ids (last INTEGER PRIMARY KEY, first INTEGER NOT NULL)");
        }
        return new StoredIds(catalog);
    }

    public void add(IdRange range) {
        IdRange joined = range;
        for (Optional<IdRange> next = firstFrom(range.first() - 1);
                next.isPresent() && next.get().first() <= range.last() + 1;
                next = firstFrom(range.first() - 1)) {
            delete(next.get());
            joined = new IdRange(
                    Math.min(joined.first(), next.get().first()),
                    Math.max(joined.last(), next.get().last()));
        }
        insert(joined.first(), joined.last());
    }

    public void remove(long id) {
        firstFrom(id).filter(range -> range.first() <= id).ifPresent(range -> {
            delete(range);
            insert(range.first(), id - 1);
            insert(id + 1, range.last());
        });
    }

    public boolean contains(long id) {
        return firstFrom(id).filter(range -> range.first() <= id).isPresent();
    }

    public long count() {
        return database.number("SELECT sum(last - first + 1) FROM stored_ids");
    }

    /** The next few ranges that end after this id. Going by their ends misses no id when ranges join meanwhile. */
    public List<IdRange> pageAfter(long id) {
        return from(id + 1, PAGE_RANGES);
    }

    /** Makes the list anew from the titles. */
    public void followTitles() {
        catalog.disks().countListedByAll(-IdRange.STORED_BYTES * (long) database.update("DELETE FROM stored_ids"));
        int ranges = database.update(
                "INSERT INTO stored_ids SELECT max(id), min(id) FROM (SELECT id, id - row_number() OVER (ORDER BY id) AS run FROM titles WHERE state = 'stored') GROUP BY run");
        catalog.disks().countListedByAll(IdRange.STORED_BYTES * (long) ranges);
    }

    private Optional<IdRange> firstFrom(long id) {
        return from(id, 1).stream().findFirst();
    }

    private List<IdRange> from(long id, int most) {
        return database.list(
                "SELECT first, last FROM stored_ids WHERE last >= ? ORDER BY last LIMIT ?",
                row -> new IdRange(row.getLong(1), row.getLong(2)),
                id,
                most);
    }

    private void delete(IdRange range) {
        database.update("DELETE FROM stored_ids WHERE last = ?", range.last());
        catalog.disks().countListedByAll(-IdRange.STORED_BYTES);
    }

    private void insert(long first, long last) {
        if (first <= last) {
            database.update("INSERT INTO stored_ids VALUES (?, ?)", last, first);
            catalog.disks().countListedByAll(IdRange.STORED_BYTES);
        }
    }
}
