package dev.platter.controller.content;

import dev.platter.controller.catalog.Database;
import dev.platter.controller.catalog.DiskEntry;
import dev.platter.devices.ByteRange;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Comparator;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Finds the free slot nearest to a position, in a table of free runs that is never loaded whole.
 *
 * <p>Slots for whole blocks lie on a grid, so random placement leaves no gaps. Subblock slots, strewn at random, would
 * soon spoil every cell of that grid. So a subblock first continues a run of others close by, whose free end is
 * "ragged" (off the grid), and only otherwise opens a new cell.
 */
final class FreeSlots {
    /** How far a subblock may stray to join others, as a share of the disk: far less than a zone. */
    private static final double STRAY = 0.01;

    /** Ends too short to use pile up on a full disk, and are not worth a long search. */
    private static final int RAGGED_ENDS_TRIED = 32;

    private record Candidate(ByteRange run, long offsetBytes) {}

    private final Database database;
    private final int blockBytes;

    FreeSlots(Database database, int blockBytes) {
        this.database = database;
        this.blockBytes = blockBytes;
    }

    Optional<Long> takeNear(DiskEntry disk, double position, int slotBytes) {
        long wantedByte = disk.geometry().byteAt(position);
        Comparator<Candidate> nearest =
                Comparator.comparingLong(candidate -> Math.abs(candidate.offsetBytes() + slotBytes / 2 - wantedByte));
        Optional<Candidate> found =
                slotBytes < blockBytes ? raggedEnds(disk, wantedByte, slotBytes).min(nearest) : Optional.empty();
        return found.or(() -> runsAround(disk, wantedByte, slotBytes)
                        .map(run -> new Candidate(run, onGrid(disk, run, wantedByte, slotBytes)))
                        .min(nearest))
                .map(candidate -> {
                    carve(disk, candidate.run(), candidate.offsetBytes(), candidate.offsetBytes() + slotBytes);
                    return candidate.offsetBytes();
                });
    }

    /** Takes a slot that is known to be in use. */
    void takeExactly(DiskEntry disk, ByteRange slot) {
        lastRunBefore(disk, slot.endByte())
                .filter(run -> run.endByte() > slot.startByte())
                .ifPresent(run -> carve(disk, run, slot.startByte(), slot.endByte()));
    }

    private void carve(DiskEntry disk, ByteRange run, long startByte, long endByte) {
        remove(disk, run);
        insert(disk, run.startByte(), startByte);
        insert(disk, endByte, run.endByte());
    }

    void giveBack(DiskEntry disk, long offsetBytes, int slotBytes) {
        long endByte = offsetBytes + slotBytes;
        Optional<ByteRange> before = lastRunBefore(disk, offsetBytes).filter(run -> run.endByte() == offsetBytes);
        Optional<ByteRange> after = database.first(
                "SELECT * FROM free WHERE disk = ? AND start_byte = ?", FreeSlots::readRun, disk.number(), endByte);
        before.ifPresent(run -> remove(disk, run));
        after.ifPresent(run -> remove(disk, run));
        insert(
                disk,
                before.map(ByteRange::startByte).orElse(offsetBytes),
                after.map(ByteRange::endByte).orElse(endByte));
    }

    private Stream<Candidate> raggedEnds(DiskEntry disk, long wantedByte, int slotBytes) {
        long strayBytes =
                Math.max(2L * blockBytes, (long) (STRAY * disk.geometry().dataBytes()));
        String near =
                "SELECT start_byte, end_byte FROM free INDEXED BY free_ragged WHERE ragged = 1 AND disk = ? AND start_byte BETWEEN ? AND ? ORDER BY start_byte ";
        return Stream.concat(
                        database
                                .list(
                                        near + "DESC LIMIT ?",
                                        FreeSlots::readRun,
                                        disk.number(),
                                        wantedByte - strayBytes,
                                        wantedByte,
                                        RAGGED_ENDS_TRIED)
                                .stream(),
                        database
                                .list(
                                        near + "LIMIT ?",
                                        FreeSlots::readRun,
                                        disk.number(),
                                        wantedByte,
                                        wantedByte + strayBytes,
                                        RAGGED_ENDS_TRIED)
                                .stream())
                .filter(run -> run.lengthBytes() >= slotBytes)
                .map(run -> new Candidate(run, run.startByte()));
    }

    private Stream<ByteRange> runsAround(DiskEntry disk, long wantedByte, int slotBytes) {
        String fitting = "SELECT * FROM free WHERE disk = ? AND end_byte - start_byte >= ? AND start_byte ";
        return Stream.concat(
                database
                        .first(
                                fitting + "<= ? ORDER BY start_byte DESC LIMIT 1",
                                FreeSlots::readRun,
                                disk.number(),
                                slotBytes,
                                wantedByte)
                        .stream(),
                database
                        .first(
                                fitting + "> ? ORDER BY start_byte LIMIT 1",
                                FreeSlots::readRun,
                                disk.number(),
                                slotBytes,
                                wantedByte)
                        .stream());
    }

    /** The start of the nearest cell from which the slot fits the run; failing that, the run's own start. */
    private long onGrid(DiskEntry disk, ByteRange run, long wantedByte, int slotBytes) {
        long origin = disk.geometry().dataStartByte();
        long firstCell = Math.ceilDiv(run.startByte() - origin, blockBytes);
        long lastCell = (run.endByte() - slotBytes - origin) / blockBytes;
        return firstCell > lastCell
                ? run.startByte()
                : origin + Math.clamp((wantedByte - origin) / blockBytes, firstCell, lastCell) * blockBytes;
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
                    (startByte - disk.geometry().dataStartByte()) % blockBytes != 0);
        }
    }

    private Optional<ByteRange> lastRunBefore(DiskEntry disk, long offsetBytes) {
        return database.first(
                "SELECT * FROM free WHERE disk = ? AND start_byte < ? ORDER BY start_byte DESC LIMIT 1",
                FreeSlots::readRun,
                disk.number(),
                offsetBytes);
    }

    private static ByteRange readRun(ResultSet row) throws SQLException {
        return new ByteRange(row.getLong("start_byte"), row.getLong("end_byte"));
    }
}
