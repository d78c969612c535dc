package dev.platter.controller.commit;

import dev.platter.controller.catalog.Catalog;
import dev.platter.controller.catalog.Database;
import dev.platter.controller.content.FragmentEntry;
import dev.platter.controller.content.PieceSumTable;
import dev.platter.controller.journal.Entry;
import dev.platter.controller.journal.EntryCodec;
import java.io.ByteArrayOutputStream;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The catalog's record of what the latest commits mean for the journals, written in the same transaction as each. A
 * disk that is late catches up from here.
 */
final class ChangeLog {
    private static final int PAGE_ROWS = 512;
    private static final int ROW_BYTES = 32 << 10;

    /** A place in the log. */
    record Position(long commit, long sequence) {
        static Position after(long commit) {
            return new Position(commit, Long.MAX_VALUE);
        }
    }

    /** Some entries, or else the id of content whose fragments each disk is to claim. */
    @SuppressWarnings("ArrayRecordComponent")
    record Row(Position position, byte @Nullable [] entry, long claimsOf) {}

    private final Catalog catalog;
    private final Database database;
    private final EntryCodec codec;
    private long sequence;
    private long startsAfterCommit;

    ChangeLog(Catalog catalog) {
        this.catalog = catalog;
        this.database = catalog.database();
        this.codec = new EntryCodec(catalog.format());
        sequence =
                database.number("SELECT sequence FROM change_log ORDER BY commit_number DESC, sequence DESC LIMIT 1");
        // An import, or a release without this log, has made commits that are not in it.
        database.update(
                "UPDATE change_log_range SET after_commit = ?1, last_commit = ?1 WHERE last_commit <> ?1",
                catalog.lastCommit());
        startsAfterCommit = database.number("SELECT after_commit FROM change_log_range");
    }

    /** Starts the next commit, in a durable transaction, and returns its number. */
    long begin() {
        database.update("UPDATE array SET last_commit = last_commit + 1");
        long commit = catalog.lastCommit();
        database.update("UPDATE change_log_range SET last_commit = ?", commit);
        return commit;
    }

    void addForAll(long commit, Entry entry) {
        database.update("INSERT INTO change_log VALUES (?, ?, NULL, ?, NULL)", commit, ++sequence, codec.encode(entry));
    }

    void addClaim(long commit, FragmentEntry fragment) {
        addFor(
                commit,
                fragment.slot().disk(),
                new Entry.FragmentStored(fragment, new PieceSumTable(catalog).of(fragment)));
    }

    void addDrop(long commit, FragmentEntry fragment) {
        addFor(commit, fragment.slot().disk(), new Entry.FragmentDropped(fragment));
    }

    /** One row, however many fragments the content has. */
    void addClaimsOf(long commit, long contentId) {
        database.update("INSERT INTO change_log VALUES (?, ?, NULL, NULL, ?)", commit, ++sequence, contentId);
    }

    /** The next few rows that concern the disk. */
    List<Row> after(Position position, int disk) {
        return database.list(
                "SELECT * FROM change_log WHERE (commit_number, sequence) > (?, ?) AND (disk IS NULL OR disk = ?) ORDER BY commit_number, sequence LIMIT ?",
                row -> new Row(
                        new Position(row.getLong("commit_number"), row.getLong("sequence")),
                        row.getBytes("entry"),
                        row.getLong("claims_of")),
                position.commit(),
                position.sequence(),
                disk,
                PAGE_ROWS);
    }

    /** It has every commit after this one. A journal that ends earlier needs a snapshot. */
    long startsAfterCommit() {
        return startsAfterCommit;
    }

    long rowCount() {
        return database.number(
                "SELECT ? - sequence FROM change_log ORDER BY commit_number, sequence LIMIT 1", sequence);
    }

    /** Gives up the commits up to this one, and deletes some of their rows. True once none is left. */
    boolean forgetSomeUpTo(long commit) {
        if (commit > startsAfterCommit) {
            database.update("UPDATE change_log_range SET after_commit = ?", commit);
            startsAfterCommit = commit;
        }
        return database.update(
                        "DELETE FROM change_log WHERE (commit_number, sequence) IN (SELECT commit_number, sequence FROM change_log WHERE commit_number <= ? LIMIT ?)",
                        commit,
                        PAGE_ROWS)
                < PAGE_ROWS;
    }

    void addFor(long commit, int disk, Entry entry) {
        addFor(commit, disk, List.of(entry));
    }

    /** Several entries share a row. */
    void addFor(long commit, int disk, List<Entry> entries) {
        ByteArrayOutputStream row = new ByteArrayOutputStream();
        for (Iterator<Entry> each = entries.iterator(); each.hasNext(); ) {
            row.writeBytes(codec.encode(each.next()));
            if (row.size() >= ROW_BYTES || !each.hasNext()) {
                database.update(
                        "INSERT INTO change_log VALUES (?, ?, ?, ?, NULL)",
                        commit,
                        ++sequence,
                        disk,
                        row.toByteArray());
                row.reset();
            }
        }
    }
}
