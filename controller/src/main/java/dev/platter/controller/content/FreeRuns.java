package dev.platter.controller.content;

import dev.platter.controller.catalog.Catalog;
import dev.platter.controller.catalog.Database;
import dev.platter.controller.catalog.DiskEntry;
import dev.platter.devices.ByteRange;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;

/** A table of each disk's free runs, which is never loaded whole. */
final class FreeRuns {
    /** Runs of at least this length have an index of their own, so that long slots need not look at the short ones. */
    private static final int LONG_RUN_BYTES = 1 << 20;

    private final Database database;
    private final int cellBytes;

    FreeRuns(Catalog catalog) {
        this.database = catalog.database();
        this.cellBytes = catalog.blockBytes();
    }

    /** The nearest few on each side that start off the grid, and within this distance. */
    List<ByteRange> raggedAround(int disk, long atByte, long withinBytes, int most) {
        String near =
                "SELECT start_byte, end_byte FROM free INDEXED BY free_ragged WHERE ragged = 1 AND disk = ? AND start_byte BETWEEN ? AND ? ORDER BY start_byte ";
        List<ByteRange> runs =
                database.list(near + "DESC LIMIT ?", FreeRuns::read, disk, atByte - withinBytes, atByte, most);
        runs.addAll(database.list(near + "LIMIT ?", FreeRuns::read, disk, atByte, atByte + withinBytes, most));
        return runs;
    }

    /** On each side, the first that is long enough among the nearest few. */
    List<ByteRange> fittingAround(int disk, long atByte, int lengthBytes, int most) {
        String side = "SELECT * FROM (SELECT start_byte, end_byte FROM free "
                + (lengthBytes < LONG_RUN_BYTES
                        ? "WHERE"
                        : "INDEXED BY free_long WHERE end_byte - start_byte >= " + LONG_RUN_BYTES + " AND")
                + " disk = ? AND start_byte ";
        String fitting = " LIMIT ?) WHERE end_byte - start_byte >= ? LIMIT 1";
        List<ByteRange> runs = database.list(
                side + "<= ? ORDER BY start_byte DESC" + fitting, FreeRuns::read, disk, atByte, most, lengthBytes);
        runs.addAll(database.list(
                side + "> ? ORDER BY start_byte" + fitting, FreeRuns::read, disk, atByte, most, lengthBytes));
        return runs;
    }

    Optional<ByteRange> shortestFitting(int disk, int lengthBytes) {
        return database.first(
                "SELECT start_byte, end_byte FROM free INDEXED BY free_by_length WHERE disk = ? AND end_byte - start_byte >= ? ORDER BY end_byte - start_byte LIMIT 1",
                FreeRuns::read,
                disk,
                lengthBytes);
    }

    List<ByteRange> longest(int disk, int most) {
        return database.list(
                "SELECT start_byte, end_byte FROM free INDEXED BY free_by_length WHERE disk = ? ORDER BY end_byte - start_byte DESC LIMIT ?",
                FreeRuns::read,
                disk,
                most);
    }

    /** Takes these bytes out of the run that holds them. */
    void carve(DiskEntry disk, ByteRange run, ByteRange taken) {
        remove(disk, run);
        insert(disk, run.startByte(), taken.startByte());
        insert(disk, taken.endByte(), run.endByte());
    }

    /** Takes bytes that are known to be in use. */
    void takeExactly(DiskEntry disk, ByteRange used) {
        lastBefore(disk, used.endByte())
                .filter(run -> run.endByte() > used.startByte())
                .ifPresent(run -> carve(disk, run, used));
    }

    void giveBack(DiskEntry disk, ByteRange freed) {
        Optional<ByteRange> before =
                lastBefore(disk, freed.startByte()).filter(run -> run.endByte() == freed.startByte());
        Optional<ByteRange> after = database.first(
                "SELECT start_byte, end_byte FROM free WHERE disk = ? AND start_byte = ?",
                FreeRuns::read,
                disk.number(),
                freed.endByte());
        before.ifPresent(run -> remove(disk, run));
        after.ifPresent(run -> remove(disk, run));
        insert(disk, before.orElse(freed).startByte(), after.orElse(freed).endByte());
    }

    private void remove(DiskEntry disk, ByteRange run) {
        database.update("DELETE FROM free WHERE disk = ? AND start_byte = ?", disk.number(), run.startByte());
    }

    private void insert(DiskEntry disk, long startByte, long endByte) {
        if (endByte > startByte) {
            database.update(
                    "INSERT INTO free VALUES (?, ?, ?, ?)",
                    disk.number(),
                    startByte,
                    endByte,
                    (startByte - disk.geometry().dataStartByte()) % cellBytes != 0);
        }
    }

    private Optional<ByteRange> lastBefore(DiskEntry disk, long offsetBytes) {
        return database.first(
                "SELECT start_byte, end_byte FROM free WHERE disk = ? AND start_byte < ? ORDER BY start_byte DESC LIMIT 1",
                FreeRuns::read,
                disk.number(),
                offsetBytes);
    }

    private static ByteRange read(ResultSet row) throws SQLException {
        return new ByteRange(row.getLong(1), row.getLong(2));
    }
}
