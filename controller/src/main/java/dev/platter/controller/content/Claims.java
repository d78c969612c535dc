package dev.platter.controller.content;

import dev.platter.api.Layout;
import dev.platter.controller.catalog.Catalog;
import dev.platter.controller.catalog.Database;
import dev.platter.controller.catalog.DiskEntry;
import dev.platter.controller.coding.PieceSums;
import dev.platter.controller.coding.Slot;
import dev.platter.devices.label.Format;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.LongFunction;

/**
 * Fills a new catalog from what the disks' journals claim. Claims wait in a temporary table, so that memory does not
 * grow with the array.
 */
public final class Claims {
    private static final int ROWS_AT_A_TIME = 4096;

    private record Claim(FragmentEntry entry, ByteBuffer sums) {}

    private final Catalog catalog;
    private final Database database;

    public Claims(Catalog catalog) {
        this.catalog = catalog;
        this.database = catalog.database();
        database.script(
                "CREATE TEMP TABLE claims (title, block, fragment, fragment_count, checksum, disk, offset_bytes, runs, sums, PRIMARY KEY (disk, title, block, fragment))");
    }

    /** The checksums of its pieces may be empty. */
    public void add(FragmentEntry entry, ByteBuffer sums) {
        byte[] list = new byte[sums.remaining()];
        sums.get(sums.position(), list);
        Slot slot = entry.slot();
        database.update(
                "INSERT OR REPLACE INTO claims VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)",
                entry.title(),
                entry.block(),
                slot.fragment(),
                entry.fragmentCount(),
                entry.checksum(),
                slot.disk(),
                slot.offsetBytes(),
                entry.runsColumn(),
                list.length == 0 ? null : list);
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
     * Takes the disk's claims on stored content, except fragments that an earlier disk has claimed, and copies beyond the
     * most that a title has: this disk has then missed their dropping.
     */
    public void settle(DiskEntry disk, LongFunction<Optional<Content>> stored) {
        long contentId = -1;
        Optional<Content> content = Optional.empty();
        for (List<Claim> page = pageAfter(disk, new FragmentEntry(-1, 0, 0, 0, new Slot(0, 0, 0)));
                !page.isEmpty();
                page = pageAfter(disk, page.getLast().entry())) {
            for (Claim claim : page) {
                if (claim.entry().title() != contentId) {
                    contentId = claim.entry().title();
                    content = stored.apply(contentId);
                }
                content.filter(each -> isWanted(each, claim.entry())).ifPresent(each -> take(disk, each, claim));
            }
        }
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

    private List<Claim> pageAfter(DiskEntry disk, FragmentEntry last) {
        return database.list(
                "SELECT * FROM claims WHERE disk = ? AND (title, block, fragment) > (?, ?, ?) ORDER BY title, block, fragment LIMIT ?",
                row -> new Claim(
                        FragmentEntry.read(row, Format.TWO),
                        ByteBuffer.wrap(Objects.requireNonNullElse(row.getBytes("sums"), new byte[0]))),
                disk.number(),
                last.title(),
                last.block(),
                last.slot().fragment(),
                ROWS_AT_A_TIME);
    }

    private boolean isWanted(Content content, FragmentEntry entry) {
        List<Integer> known = database.list(
                "SELECT fragment FROM fragments WHERE title = ? AND block = ?",
                row -> row.getInt(1),
                entry.title(),
                entry.block());
        return !known.contains(entry.slot().fragment())
                && (!content.layout().pattern().equals(Layout.BY_DEMAND)
                        || known.size() < content.layout().maxFragments());
    }

    private void take(DiskEntry disk, Content content, Claim claim) {
        FragmentEntry entry = claim.entry();
        int need = content.layout().need();
        int slotBytes = catalog.slotBytes(content.lengthOfBlock(entry.block()), need);
        new FragmentTable(catalog).insert(entry, slotBytes);
        entry.slot().locate(0, slotBytes).forEach(run -> new FreeRuns(catalog).takeExactly(disk, run));
        catalog.disks().count(disk.number(), 1, slotBytes);
        catalog.disks().countListed(disk.number(), FragmentTable.runBytes(entry.slot()));
        if (claim.sums().hasRemaining()) {
            byte[] sums = new byte[claim.sums().remaining()];
            claim.sums().get(0, sums);
            new PieceSumTable(catalog)
                    .add(
                            entry.title(),
                            entry.block(),
                            need == 1 ? PieceSums.ALL_REPLICAS : entry.slot().fragment(),
                            sums);
        }
    }
}
