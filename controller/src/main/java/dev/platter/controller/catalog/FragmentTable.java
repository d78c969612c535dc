package dev.platter.controller.catalog;

import dev.platter.controller.coding.Slot;
import dev.platter.controller.coding.StoredBlock;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** The catalog's fragments. A slot is taken and freed in the same transaction as its row, so none can leak. */
public final class FragmentTable {
    private static final int ROWS_AT_A_TIME = 2048;

    private final Database database;
    private final int blockBytes;
    private final FreeSlots free;

    FragmentTable(Database database, int blockBytes) {
        this.database = database;
        this.blockBytes = blockBytes;
        this.free = new FreeSlots(database, blockBytes);
    }

    /** Gives the fragment the free slot nearest to the position, or nothing if the disk has none. */
    public Optional<Slot> place(StoredTitle title, StoredBlock block, int fragment, DiskEntry disk, double position) {
        int slotBytes = title.slotBytes(blockBytes);
        return database.transaction(() -> free.takeNear(disk, position, slotBytes)
                .map(offsetBytes -> {
                    Slot slot = new Slot(fragment, disk.number(), offsetBytes);
                    insert(title.id(), FragmentEntry.of(block, slot));
                    count(slot.disk(), 1, slotBytes);
                    return slot;
                }));
    }

    /** Frees all the title's slots, a few at a time so that others get their turn. */
    public void freeAll(StoredTitle title, List<DiskEntry> disks) {
        int freed;
        do {
            freed = database.transaction(() -> {
                List<FragmentEntry> some = database.list(
                        "SELECT * FROM fragments WHERE title = ? LIMIT ?",
                        FragmentEntry::read,
                        title.id(),
                        ROWS_AT_A_TIME);
                some.forEach(entry -> free(
                        title,
                        entry.block(),
                        entry.slot(),
                        disks.get(entry.slot().disk())));
                return some.size();
            });
        } while (freed > 0);
    }

    /** Passes on the title's fragments on one disk, in constant memory. */
    public void forEachOn(int disk, StoredTitle title, Consumer<FragmentEntry> action) {
        List<FragmentEntry> some;
        long after = -1;
        do {
            some = database.list(
                    "SELECT * FROM fragments INDEXED BY fragments_by_disk WHERE disk = ? AND title = ? AND block > ? ORDER BY block LIMIT ?",
                    FragmentEntry::read,
                    disk,
                    title.id(),
                    after,
                    ROWS_AT_A_TIME);
            for (FragmentEntry entry : some) {
                action.accept(entry);
                after = entry.block();
            }
        } while (some.size() == ROWS_AT_A_TIME);
    }

    /** Gives the real block its new slots, which the stand-in held, and the stand-in those that the block has lost. */
    public void exchange(StoredBlock after, List<FragmentEntry> lost, long standIn) {
        database.update("DELETE FROM fragments WHERE title = ? AND block = ?", after.title(), after.index());
        for (Slot slot : after.slots()) {
            database.update(
                    "DELETE FROM fragments WHERE title = ? AND block = ? AND disk = ? AND offset_bytes = ?",
                    standIn,
                    after.index(),
                    slot.disk(),
                    slot.offsetBytes());
            insert(after.title(), FragmentEntry.of(after, slot));
        }
        lost.forEach(entry -> insert(standIn, entry));
    }

    /** The slots of the first block of each stored title that has this placement. */
    public Map<Long, List<Slot>> firstBlocks(String placement) {
        return database
                .list(
                        "SELECT fragments.* FROM titles CROSS JOIN fragments ON title = id AND block = 0 WHERE state = 'stored' AND placement = ?",
                        FragmentEntry::read,
                        placement)
                .stream()
                .collect(Collectors.groupingBy(
                        FragmentEntry::title, Collectors.mapping(FragmentEntry::slot, Collectors.toList())));
    }

    /** The different numbers of fragments that the title's blocks are meant to have, the lowest first. */
    public List<Integer> fragmentCounts(StoredTitle title) {
        return database.list(
                "SELECT DISTINCT fragment_count FROM fragments WHERE title = ? ORDER BY 1",
                row -> row.getInt(1),
                title.id());
    }

    /** Notes whether a check of all its fragments found no way to read the block. */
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

    /** How the title fares without the given disks. */
    public Survival survival(StoredTitle title, Set<Integer> awayDisks) {
        String away = awayDisks.toString();
        long blocks = title.blockCount(blockBytes);
        return database.first(
                        """
                SELECT count(*), count(*) FILTER (WHERE live < total AND live >= ?), count(*) FILTER (WHERE live < ?)
                FROM (SELECT sum(disk NOT IN (SELECT value FROM json_each(?))) AS live, max(fragment_count) AS total
                      FROM fragments WHERE title = ?4 AND block NOT IN (SELECT block FROM lost_blocks WHERE title = ?4)
                      GROUP BY block)
                """,
                        row -> new Survival(row.getLong(2), row.getLong(3) + blocks - row.getLong(1)),
                        title.layout().need(),
                        title.layout().need(),
                        away,
                        title.id())
                .orElseThrow();
    }

    private void insert(long title, FragmentEntry entry) {
        Slot slot = entry.slot();
        database.update(
                "INSERT INTO fragments VALUES (?, ?, ?, ?, ?, ?, ?)",
                title,
                entry.block(),
                slot.fragment(),
                entry.fragmentCount(),
                entry.checksum(),
                slot.disk(),
                slot.offsetBytes());
    }

    private void free(StoredTitle title, long block, Slot slot, DiskEntry disk) {
        database.update(
                "DELETE FROM fragments WHERE title = ? AND block = ? AND fragment = ?",
                title.id(),
                block,
                slot.fragment());
        free.giveBack(disk, slot.offsetBytes(), title.slotBytes(blockBytes));
        count(slot.disk(), -1, title.slotBytes(blockBytes));
    }

    private void count(int disk, int fragments, long slotBytes) {
        database.update(
                "UPDATE disks SET fragments = fragments + ?, used_bytes = used_bytes + ? WHERE number = ?",
                fragments,
                fragments * slotBytes,
                disk);
    }
}
