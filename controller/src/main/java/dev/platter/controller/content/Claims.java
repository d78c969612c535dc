package dev.platter.controller.content;

import dev.platter.api.Layout;
import dev.platter.controller.catalog.Catalog;
import dev.platter.controller.catalog.Database;
import dev.platter.controller.catalog.DiskEntry;
import dev.platter.controller.coding.StoredBlock;
import dev.platter.devices.ByteRange;
import java.util.List;

/**
 * Fills a new catalog from what the disks' journals claim. Claims wait in a temporary table, so that memory does not
 * grow with the array.
 */
public final class Claims {
    private static final int ROWS_AT_A_TIME = 4096;

    private final Database database;
    private final int blockBytes;

    public Claims(Catalog catalog) {
        this.database = catalog.database();
        this.blockBytes = catalog.blockBytes();
        database.script(
                "CREATE TEMP TABLE claims (title, block, fragment, fragment_count, checksum, disk, offset_bytes, PRIMARY KEY (disk, title, block, fragment)) WITHOUT ROWID");
    }

    public void add(FragmentEntry entry) {
        database.update(
                "INSERT OR REPLACE INTO claims VALUES (?, ?, ?, ?, ?, ?, ?)",
                entry.title(),
                entry.block(),
                entry.slot().fragment(),
                entry.fragmentCount(),
                entry.checksum(),
                entry.slot().disk(),
                entry.slot().offsetBytes());
    }

    public void drop(FragmentEntry entry) {
        database.update(
                "DELETE FROM claims WHERE disk = ? AND title = ? AND block = ? AND fragment = ? AND offset_bytes = ?",
                entry.slot().disk(),
                entry.title(),
                entry.block(),
                entry.slot().fragment(),
                entry.slot().offsetBytes());
    }

    /**
     * Takes the disk's claims on the catalog's titles, except fragments that an earlier disk has claimed, and copies beyond
     * the most that a title has: this disk has then missed their dropping.
     */
    public void settle(DiskEntry disk) {
        database.update("""
                INSERT OR IGNORE INTO fragments SELECT claims.* FROM claims JOIN titles ON id = claims.title
                WHERE claims.disk = ? AND (pattern <> ? OR max_fragments >
                  (SELECT count(*) FROM fragments WHERE title = claims.title AND block = claims.block))
                """, disk.number(), Layout.BY_DEMAND);
        database.script(
                "DROP TABLE IF EXISTS temp.taken; CREATE TEMP TABLE taken (offset_bytes INTEGER PRIMARY KEY, need)");
        database.update(
                "INSERT OR IGNORE INTO taken SELECT offset_bytes, need FROM fragments JOIN titles ON id = title WHERE disk = ?",
                disk.number());
        FreeSlots free = new FreeSlots(database, blockBytes);
        List<ByteRange> slots;
        long afterByte = -1;
        do {
            slots = database.list(
                    "SELECT * FROM taken WHERE offset_bytes > ? ORDER BY offset_bytes LIMIT ?",
                    row -> new ByteRange(
                            row.getLong(1), row.getLong(1) + StoredBlock.fragmentBytes(blockBytes, row.getInt(2))),
                    afterByte,
                    ROWS_AT_A_TIME);
            for (ByteRange slot : slots) {
                free.takeExactly(disk, slot);
                afterByte = slot.startByte();
            }
            database.update(
                    "UPDATE disks SET fragments = fragments + ?, used_bytes = used_bytes + ? WHERE number = ?",
                    slots.size(),
                    slots.stream().mapToLong(ByteRange::lengthBytes).sum(),
                    disk.number());
        } while (slots.size() == ROWS_AT_A_TIME);
    }

    /** Makes the records of a block agree on its number of copies, where only some journals saw that change. */
    public void agreeOnCopies() {
        database.update("""
                UPDATE fragments SET fragment_count = copies FROM (
                  SELECT id, block AS number, min(max_fragments, max(min_fragments, count(*), min(fragment_count))) AS copies
                  FROM titles CROSS JOIN fragments ON title = id WHERE pattern = ? GROUP BY id, block)
                WHERE title = id AND block = number AND fragment_count <> copies
                """, Layout.BY_DEMAND);
    }

    /** Sets the counters that later commits and titles go on from. */
    public void continueFrom(long lastCommit, long lastTitle) {
        database.update("UPDATE array SET last_commit = ?, last_title = ?", lastCommit, lastTitle);
    }
}
