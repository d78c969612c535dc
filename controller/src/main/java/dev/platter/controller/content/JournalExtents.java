package dev.platter.controller.content;

import dev.platter.controller.catalog.Catalog;
import dev.platter.controller.catalog.Database;
import dev.platter.controller.catalog.DiskEntry;
import dev.platter.controller.catalog.DiskState;
import dev.platter.devices.ByteRange;
import dev.platter.devices.Device;
import dev.platter.devices.label.Format;
import java.util.List;
import java.util.Set;

/** The room among a disk's slots into which its journal has grown. Each area has half of each extent. Format 2 only. */
public final class JournalExtents {
    /** Their list must fit a snapshot's first frame. */
    private static final int MAX_EXTENTS = 16_000;

    private static final int LONGEST_EXTENT_BYTES = 256 << 20;

    /** Placements fill disks from their edges, or all over. */
    private static final double POSITION = 0.5;

    private final Catalog catalog;
    private final Database database;

    public JournalExtents(Catalog catalog) {
        this.catalog = catalog;
        this.database = catalog.database();
    }

    /** In the order in which the areas go through them. */
    public List<ByteRange> of(int disk) {
        return catalog.format() == Format.ONE
                ? List.of()
                : database.list(
                        "SELECT start_byte, end_byte FROM journal_extents WHERE disk = ? ORDER BY number",
                        row -> new ByteRange(row.getLong(1), row.getLong(2)),
                        disk);
    }

    /** Takes about this much more room, and tells whether the disk had it. */
    public boolean grow(DiskEntry disk, long bytes) {
        if (catalog.disks().state(disk.number()) == DiskState.RETIRED) {
            return false;
        }
        int count = of(disk.number()).size();
        List<ByteRange> taken = new FreeSlots(catalog)
                .takeNear(disk, POSITION, (int) Device.alignUp(Math.min(bytes, LONGEST_EXTENT_BYTES)));
        List<ByteRange> usable = taken.stream()
                .filter(run -> run.lengthBytes() >= 2 * Device.ALIGNMENT_BYTES)
                .limit(MAX_EXTENTS - count)
                .toList();
        Set<ByteRange> kept = Set.copyOf(usable);
        taken.stream().filter(run -> !kept.contains(run)).forEach(run -> new FreeRuns(catalog).giveBack(disk, run));
        add(disk, count, usable);
        return !usable.isEmpty();
    }

    /** Frees all but the first few. */
    public void keepFirst(DiskEntry disk, int count) {
        of(disk.number()).stream().skip(count).forEach(extent -> {
            new FreeRuns(catalog).giveBack(disk, extent);
            catalog.disks().count(disk.number(), 0, -extent.lengthBytes());
        });
        database.update("DELETE FROM journal_extents WHERE disk = ? AND number >= ?", disk.number(), count);
    }

    /** For those that an import has found. */
    public void restore(DiskEntry disk, List<ByteRange> extents) {
        extents.forEach(extent -> new FreeRuns(catalog).takeExactly(disk, extent));
        add(disk, 0, extents);
    }

    private void add(DiskEntry disk, int firstNumber, List<ByteRange> extents) {
        int number = firstNumber;
        for (ByteRange extent : extents) {
            database.update(
                    "INSERT INTO journal_extents VALUES (?, ?, ?, ?)",
                    disk.number(),
                    number++,
                    extent.startByte(),
                    extent.endByte());
            catalog.disks().count(disk.number(), 0, extent.lengthBytes());
        }
    }
}
