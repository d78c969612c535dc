package dev.platter.controller.content;

import dev.platter.controller.catalog.Catalog;
import dev.platter.controller.catalog.Database;
import dev.platter.controller.catalog.DiskEntry;
import dev.platter.controller.coding.Slot;
import dev.platter.controller.coding.StoredBlock;
import dev.platter.devices.label.Format;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Slots that are neither free nor part of a block. One is being filled for a move, or its disk's journal may still
 * claim it. The second kind no longer counts as used, but is freed only once that journal has let go.
 */
public final class HeldSlots {
    private static final int PAGE_ROWS = 1024;

    private static final int FORMAT_ONE_COLUMNS = 9;

    private final Catalog catalog;
    private final Database database;

    public HeldSlots(Catalog catalog) {
        this.catalog = catalog;
        this.database = catalog.database();
    }

    /** Takes the free slot nearest to the position for a move, or nothing if the disk has none to give. */
    public Optional<TakenSlot> take(StoredBlock block, int fragment, DiskEntry disk, double position) {
        int slotBytes = catalog.slotBytes(block);
        Optional<TakenSlot> taken = new FragmentTable(catalog)
                .take(fragment, slotBytes, disk, position)
                .map(slot -> new TakenSlot(FragmentEntry.of(block, slot), slotBytes));
        taken.ifPresent(filling -> insert(filling.entry(), slotBytes, -1));
        return taken;
    }

    /** For a slot that has become part of its block. */
    public void handOver(Slot slot) {
        database.update("DELETE FROM held_slots WHERE disk = ? AND offset_bytes = ?", slot.disk(), slot.offsetBytes());
    }

    /** Gives up a block's slot, or one that was being filled, until its disk's journal has this commit. */
    public void vacate(FragmentEntry entry, int slotBytes, long commit) {
        insert(entry, slotBytes, commit);
        new FragmentTable(catalog).countOut(entry.slot(), slotBytes);
    }

    /** What moves were filling when they were cut off. */
    public List<TakenSlot> filling(int disk) {
        return database.list(
                "SELECT * FROM held_slots INDEXED BY held_slots_by_commit WHERE disk = ? AND free_after_commit = -1",
                this::read,
                disk);
    }

    /** Frees some of the slots that a journal which has this commit has let go of. True once none is left. */
    public boolean freeSome(DiskEntry disk, long journalCommit) {
        List<TakenSlot> slots = database.list(
                "SELECT * FROM held_slots INDEXED BY held_slots_by_commit WHERE disk = ? AND free_after_commit BETWEEN 0 AND ? LIMIT ?",
                this::read,
                disk.number(),
                journalCommit,
                PAGE_ROWS);
        FreeSlots free = new FreeSlots(catalog);
        for (TakenSlot each : slots) {
            handOver(each.entry().slot());
            free.giveBack(disk, each.entry().slot(), each.slotBytes());
        }
        return slots.size() < PAGE_ROWS;
    }

    private TakenSlot read(ResultSet row) throws SQLException {
        return new TakenSlot(FragmentEntry.read(row, catalog.format()), row.getInt("slot_bytes"));
    }

    private void insert(FragmentEntry entry, int slotBytes, long freeAfterCommit) {
        Slot slot = entry.slot();
        @Nullable
        Object[] values = {
            slot.disk(),
            slot.offsetBytes(),
            slotBytes,
            entry.title(),
            entry.block(),
            slot.fragment(),
            entry.fragmentCount(),
            entry.checksum(),
            freeAfterCommit,
            entry.runsColumn()
        };
        handOver(slot);
        database.insert(
                "held_slots", catalog.format() == Format.ONE ? Arrays.copyOf(values, FORMAT_ONE_COLUMNS) : values);
    }
}
