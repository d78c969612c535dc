package dev.platter.controller.catalog;

import dev.platter.api.Layout;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/** The catalog's titles. */
public final class TitleTable {
    private final Database database;

    TitleTable(Database database) {
        this.database = database;
    }

    /** The stored titles, by name. */
    public List<StoredTitle> all() {
        return database.list("SELECT * FROM titles WHERE state = 'stored' ORDER BY name", TitleTable::read);
    }

    public Optional<StoredTitle> find(String name) {
        return database.first("SELECT * FROM titles WHERE state = 'stored' AND name = ?", TitleTable::read, name);
    }

    public Optional<StoredTitle> findById(long id) {
        return database.first("SELECT * FROM titles WHERE state = 'stored' AND id = ?", TitleTable::read, id);
    }

    public StoredTitle require(String name) {
        return find(name).orElseThrow(() -> new NoSuchTitleException(name));
    }

    /** Pending and removed titles, which still hold slots. */
    public List<StoredTitle> unstored() {
        return database.list("SELECT * FROM titles WHERE state <> 'stored'", TitleTable::read);
    }

    public long lastId() {
        return database.number("SELECT last_title FROM array");
    }

    public long nextId() {
        return database.transaction(() -> {
            database.update("UPDATE array SET last_title = last_title + 1");
            return lastId();
        });
    }

    public void addPending(StoredTitle title) {
        Layout layout = title.layout();
        database.update(
                "INSERT INTO titles VALUES (?, 'pending', ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
                title.id(),
                title.name(),
                title.sizeBytes(),
                title.bytesPerSecond(),
                title.demand(),
                title.storedAt().toEpochMilli(),
                title.placement(),
                layout.need(),
                layout.minFragments(),
                layout.maxFragments(),
                layout.pattern());
    }

    public void markStored(StoredTitle title) {
        database.update(
                "UPDATE titles SET state = 'stored', size_bytes = ? WHERE id = ?", title.sizeBytes(), title.id());
    }

    /** Takes over the title's demand, and the part of its layout that copies can change. */
    public void revise(StoredTitle title) {
        Layout layout = title.layout();
        database.update(
                "UPDATE titles SET demand = ?, min_fragments = ?, max_fragments = ?, pattern = ? WHERE id = ?",
                title.demand(),
                layout.minFragments(),
                layout.maxFragments(),
                layout.pattern(),
                title.id());
    }

    public void markRemoved(StoredTitle title) {
        database.update("UPDATE titles SET state = 'removed' WHERE id = ?", title.id());
    }

    /** Forgets a title that holds no slot any more. */
    public void drop(StoredTitle title) {
        database.update("DELETE FROM lost_blocks WHERE title = ?", title.id());
        database.update("DELETE FROM titles WHERE id = ?", title.id());
    }

    private static StoredTitle read(ResultSet row) throws SQLException {
        return new StoredTitle(
                row.getLong("id"),
                row.getString("name"),
                row.getLong("size_bytes"),
                row.getLong("bytes_per_second"),
                row.getDouble("demand"),
                Instant.ofEpochMilli(row.getLong("stored_at_ms")),
                row.getString("placement"),
                new Layout(
                        row.getInt("need"),
                        row.getInt("min_fragments"),
                        row.getInt("max_fragments"),
                        row.getString("pattern")));
    }
}
