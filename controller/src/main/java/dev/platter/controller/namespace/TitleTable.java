package dev.platter.controller.namespace;

import dev.platter.api.Layout;
import dev.platter.controller.catalog.Catalog;
import dev.platter.controller.catalog.Database;
import dev.platter.controller.store.NoSuchTitleException;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The catalog's titles. */
public final class TitleTable {
    private static final int PAGE_TITLES = 512;

    private final Database database;

    public TitleTable(Catalog catalog) {
        this.database = catalog.database();
    }

    /** The stored titles, by name. */
    public List<StoredTitle> all() {
        return database.list("SELECT * FROM titles WHERE state = 'stored' ORDER BY name", TitleTable::read);
    }

    /** The next few by id. */
    public List<StoredTitle> pageAfter(long id) {
        return database.list(
                "SELECT * FROM titles WHERE id > ? AND state = 'stored' ORDER BY id LIMIT ?",
                TitleTable::read,
                id,
                PAGE_TITLES);
    }

    /** All by id, read a page at a time as they are asked for. */
    public Iterable<StoredTitle> oldestFirst() {
        return () -> Stream.iterate(
                        pageAfter(-1),
                        page -> !page.isEmpty(),
                        page -> pageAfter(page.getLast().id()))
                .flatMap(List::stream)
                .iterator();
    }

    public List<TitleKind> kinds() {
        return database.list(
                "SELECT * FROM title_kinds",
                row -> new TitleKind(
                        row.getString("placement"),
                        readLayout(row),
                        row.getBoolean("rated"),
                        row.getLong("titles"),
                        row.getLong("bytes"),
                        row.getLong("name_bytes")));
    }

    /** At most this many of a kind, by id, from that id on. */
    public List<StoredTitle> ofKind(TitleKind kind, long fromId, long limit) {
        Layout layout = kind.layout();
        return database.list(
                "SELECT * FROM titles WHERE state = 'stored' AND placement = ? AND need = ? AND min_fragments = ?"
                        + " AND max_fragments = ? AND pattern = ? AND (bytes_per_second > 0) = ? AND id >= ? ORDER BY id LIMIT ?",
                TitleTable::read,
                kind.placement(),
                layout.need(),
                layout.minFragments(),
                layout.maxFragments(),
                layout.pattern(),
                kind.rated(),
                fromId,
                limit);
    }

    /** All of a kind, by id. */
    public List<StoredTitle> ofKind(TitleKind kind) {
        return ofKind(kind, 0, Long.MAX_VALUE);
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

    /** The rows that an earlier release kept for uploads, moves and removals, and left behind in a crash. */
    public List<StoredTitle> unstored() {
        return database.list("SELECT * FROM titles WHERE state <> 'stored'", TitleTable::read);
    }

    public void add(StoredTitle title) {
        Layout layout = title.layout();
        database.update(
                "INSERT INTO titles VALUES (?, 'stored', ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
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

    /** Takes the name away. The content stays. */
    public void remove(StoredTitle title) {
        database.update("DELETE FROM titles WHERE id = ?", title.id());
    }

    private static Layout readLayout(ResultSet row) throws SQLException {
        return new Layout(
                row.getInt("need"), row.getInt("min_fragments"), row.getInt("max_fragments"), row.getString("pattern"));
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
                readLayout(row));
    }
}
