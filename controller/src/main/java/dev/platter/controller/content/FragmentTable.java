package dev.platter.controller.content;

import dev.platter.controller.catalog.Catalog;
import dev.platter.controller.catalog.Database;
import dev.platter.controller.catalog.DiskEntry;
import dev.platter.controller.coding.Slot;
import dev.platter.controller.coding.StoredBlock;
import java.util.List;
import java.util.Optional;

/** The catalog's fragments. A slot is taken and freed in the same transaction as its row, so none can leak. */
public final class FragmentTable {
    private static final int PAGE_ROWS = 1024;

    private final Catalog catalog;
    private final Database database;
    private final FreeSlots free;

    public FragmentTable(Catalog catalog) {
        this.catalog = catalog;
        this.database = catalog.database();
        this.free = new FreeSlots(database, catalog.blockBytes());
    }

    /** Gives the fragment the free slot nearest to the position, or nothing if the disk has none to give. */
    public Optional<Slot> place(StoredBlock block, int fragment, int slotBytes, DiskEntry disk, double position) {
        Optional<Slot> slot = take(fragment, slotBytes, disk, position);
        slot.ifPresent(taken -> insert(FragmentEntry.of(block, taken)));
        return slot;
    }

    /** Forgets a fragment that no journal claims for a title, and frees its slot. */
    public void free(FragmentEntry entry, int slotBytes, DiskEntry disk) {
        database.update(
                "DELETE FROM fragments WHERE title = ? AND block = ? AND fragment = ?",
                entry.title(),
                entry.block(),
                entry.slot().fragment());
        free.giveBack(disk, entry.slot().offsetBytes(), slotBytes);
        catalog.disks().count(disk.number(), -1, slotBytes);
    }

    /** Some of the content's fragments; none only if it has none. */
    public List<FragmentEntry> someOf(long contentId) {
        return database.list(
                "SELECT * FROM fragments WHERE title = ? LIMIT ?", FragmentEntry::read, contentId, PAGE_ROWS);
    }

    public List<FragmentEntry> of(long contentId, long block) {
        return database.list(
                "SELECT * FROM fragments WHERE title = ? AND block = ?", FragmentEntry::read, contentId, block);
    }

    /** The next few of the content's fragments on one disk, by block. */
    public List<FragmentEntry> pageOn(int disk, long contentId, long afterBlock) {
        return database.list(
                "SELECT * FROM fragments INDEXED BY fragments_by_disk WHERE disk = ? AND title = ? AND block > ? ORDER BY block LIMIT ?",
                FragmentEntry::read,
                disk,
                contentId,
                afterBlock,
                PAGE_ROWS);
    }

    /** The next few fragments of stored titles on one disk, by content and block. */
    public List<FragmentEntry> namedPageOn(int disk, long afterContentId, long afterBlock) {
        return database.list("""
                SELECT fragments.* FROM fragments INDEXED BY fragments_by_disk CROSS JOIN titles ON id = title
                WHERE disk = ? AND (title, block) > (?, ?) AND state = 'stored' ORDER BY title, block LIMIT ?
                """, FragmentEntry::read, disk, afterContentId, afterBlock, PAGE_ROWS);
    }

    /** The lowest id above this one of content that has a fragment on the disk. */
    public Optional<Long> nextContentOn(int disk, long afterContentId) {
        return database.first(
                "SELECT title FROM fragments INDEXED BY fragments_by_disk WHERE disk = ? AND title > ? ORDER BY title LIMIT 1",
                row -> row.getLong(1),
                disk,
                afterContentId);
    }

    /** Makes these the block's rows. The slots that it gains or loses are the caller's to account for. */
    public void replace(StoredBlock block) {
        database.update("DELETE FROM fragments WHERE title = ? AND block = ?", block.title(), block.index());
        block.slots().forEach(slot -> insert(FragmentEntry.of(block, slot)));
    }

    /** The different numbers of fragments that the content's blocks are meant to have, the lowest first. */
    public List<Integer> fragmentCounts(long contentId) {
        return database.list(
                "SELECT DISTINCT fragment_count FROM fragments WHERE title = ? ORDER BY 1",
                row -> row.getInt(1),
                contentId);
    }

    Optional<Slot> take(int fragment, int slotBytes, DiskEntry disk, double position) {
        Optional<Slot> slot = catalog.disks().takesFragments(disk.number())
                ? free.takeNear(disk, position, slotBytes)
                        .map(offsetBytes -> new Slot(fragment, disk.number(), offsetBytes))
                : Optional.empty();
        slot.ifPresent(_ -> catalog.disks().count(disk.number(), 1, slotBytes));
        return slot;
    }

    private void insert(FragmentEntry entry) {
        Slot slot = entry.slot();
        database.update(
                "INSERT INTO fragments VALUES (?, ?, ?, ?, ?, ?, ?)",
                entry.title(),
                entry.block(),
                slot.fragment(),
                entry.fragmentCount(),
                entry.checksum(),
                slot.disk(),
                slot.offsetBytes());
    }
}
