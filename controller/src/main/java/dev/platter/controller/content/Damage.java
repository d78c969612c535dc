package dev.platter.controller.content;

import dev.platter.api.Layout;
import dev.platter.controller.catalog.Catalog;
import dev.platter.controller.catalog.Database;
import dev.platter.controller.coding.StoredBlock;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;

/** What content has lost, to disks that are away or to fragments that went bad. */
public final class Damage {
    private final Database database;

    public Damage(Catalog catalog) {
        this.database = catalog.database();
    }

    /** Whether the last check of all its fragments found no way to read the block. */
    public boolean isLost(StoredBlock block) {
        return database.number(
                        "SELECT count(*) FROM lost_blocks WHERE title = ? AND block = ?", block.title(), block.index())
                > 0;
    }

    public void setLost(StoredBlock block, boolean lost) {
        database.update(
                lost
                        ? "INSERT OR IGNORE INTO lost_blocks VALUES (?, ?)"
                        : "DELETE FROM lost_blocks WHERE title = ? AND block = ?",
                block.title(),
                block.index());
    }

    public long lostBlockCount() {
        return database.number("SELECT count(*) FROM lost_blocks");
    }

    public List<Long> contentWithLostBlocks() {
        return database.list("SELECT DISTINCT title FROM lost_blocks", row -> row.getLong(1));
    }

    /**
     * How the content fares without these disks, and so many more.
     *
     * @param incomplete whether an import may have missed fragments
     */
    public Survival survivalWithout(Content content, Set<Integer> awayDisks, int moreDisks, boolean incomplete) {
        int need = content.layout().need() + moreDisks;
        return incomplete ? survivalByAllFragments(content, awayDisks, need) : survival(content, awayDisks, need);
    }

    /** If the catalog lists all its fragments. Only theirs are looked at. */
    private Survival survival(Content content, Set<Integer> awayDisks, int need) {
        Layout layout = content.layout();
        // With a fixed number of fragments, the index by disk has all that is needed.
        String total = layout.minFragments() == layout.maxFragments() ? "?3" : "max(?3, max(fragment_count))";
        long lostBlocks = database.number("SELECT count(*) FROM lost_blocks WHERE title = ?", content.id());
        if (awayDisks.isEmpty()) {
            return new Survival(0, lostBlocks);
        }
        return database.first(
                        "SELECT count(*) FILTER (WHERE live >= ?2), count(*) FILTER (WHERE live < ?2) FROM (SELECT "
                                + total
                                + " - count(*) AS live FROM fragments INDEXED BY fragments_by_disk WHERE "
                                + isAmong(awayDisks)
                                + " AND title = ?1"
                                + (lostBlocks == 0
                                        ? ""
                                        : " AND block NOT IN (SELECT block FROM lost_blocks WHERE title = ?1)")
                                + " GROUP BY block)",
                        row -> new Survival(row.getLong(1), row.getLong(2) + lostBlocks),
                        content.id(),
                        need,
                        layout.minFragments())
                .orElseThrow();
    }

    /** It reads all that the content has. */
    private Survival survivalByAllFragments(Content content, Set<Integer> awayDisks, int need) {
        long blocks = content.blockCount();
        return database.first(
                        "SELECT count(*), count(*) FILTER (WHERE live < total AND live >= ?2), count(*) FILTER (WHERE live < ?2)"
                                + " FROM (SELECT sum(NOT " + isAmong(awayDisks)
                                + ") AS live, max(fragment_count) AS total FROM fragments"
                                + " WHERE title = ?1 AND block NOT IN (SELECT block FROM lost_blocks WHERE title = ?1) GROUP BY block)",
                        row -> new Survival(row.getLong(2), row.getLong(3) + blocks - row.getLong(1)),
                        content.id(),
                        need)
                .orElseThrow();
    }

    /** The most fragments that any of the content's blocks is short of. */
    public int mostLacking(Content content) {
        return database.first(
                        "SELECT count(*), max(lacking) FROM (SELECT max(fragment_count) - count(*) AS lacking FROM fragments WHERE title = ? GROUP BY block)",
                        row -> row.getLong(1) < content.blockCount()
                                ? (int) Character.MAX_VALUE
                                : Math.max(0, row.getInt(2)),
                        content.id())
                .orElseThrow();
    }

    private static String isAmong(Set<Integer> disks) {
        return new TreeSet<>(disks).stream().map(String::valueOf).collect(Collectors.joining(", ", "disk IN (", ")"));
    }
}
