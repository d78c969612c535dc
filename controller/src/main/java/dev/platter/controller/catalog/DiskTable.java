package dev.platter.controller.catalog;

import dev.platter.devices.json.Json;
import dev.platter.devices.json.JsonObject;
import dev.platter.devices.label.Format;
import dev.platter.devices.label.Geometry;
import dev.platter.devices.label.Superblock;
import dev.platter.devices.profile.Profile;
import dev.platter.devices.profile.ProfileJson;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.UUID;

/** The catalog's disks. */
public final class DiskTable {
    private final Database database;

    private final Format format;

    DiskTable(Database database, Format format) {
        this.format = format;
        this.database = database;
    }

    /** In order of number. */
    public List<DiskEntry> all() {
        return database.list(
                "SELECT * FROM disks ORDER BY number",
                row -> new DiskEntry(
                        row.getInt("number"),
                        UUID.fromString(row.getString("id")),
                        Path.of(row.getString("path")),
                        new Geometry(row.getLong("capacity_bytes"), row.getLong("journal_bytes")),
                        ProfileJson.fromJson(
                                JsonObject.parse(row.getString("profile"), "A profile in the catalog"), "unnamed")));
    }

    /** Adds an empty disk. */
    public void add(DiskEntry disk) {
        Geometry geometry = disk.geometry();
        database.transaction(() -> {
            freeWhole(disk);
            return database.update(
                    "INSERT INTO disks (number, id, path, state, capacity_bytes, journal_bytes, profile) VALUES (?, ?, ?, 'active', ?, ?, ?)",
                    disk.number(),
                    disk.id().toString(),
                    disk.path().toString(),
                    geometry.capacityBytes(),
                    geometry.journalBytes(),
                    profileText(disk.profile()));
        });
    }

    /** In order of number. */
    public List<DiskUse> use() {
        return database.list(
                "SELECT used_bytes, fragments FROM disks ORDER BY number",
                row -> new DiskUse(row.getLong(1), row.getLong(2)));
    }

    /** In order of number. */
    public List<DiskState> states() {
        return database.list(
                "SELECT state FROM disks ORDER BY number",
                row -> DiskState.valueOf(row.getString(1).toUpperCase(Locale.ROOT)));
    }

    public DiskState state(int disk) {
        return states().get(disk);
    }

    public void setState(int disk, DiskState state) {
        database.update("UPDATE disks SET state = ? WHERE number = ?", state.toString(), disk);
    }

    /** Whether new fragments may go to the disk. */
    public boolean takesFragments(int disk) {
        return database.number("SELECT state IN ('active', 'stale') FROM disks WHERE number = ?", disk) != 0;
    }

    /** Notes that the disk has gained fragments and bytes in use, or lost some. */
    public void count(int disk, long fragments, long bytes) {
        database.update(
                "UPDATE disks SET fragments = fragments + ?, used_bytes = used_bytes + ? WHERE number = ?",
                fragments,
                bytes,
                disk);
    }

    /** Notes that its journal has this much more to list beside its fragments: names, and the runs of slots. */
    public void countListed(int disk, long bytes) {
        if (format != Format.ONE && bytes != 0) {
            database.update("UPDATE disks SET listed_bytes = listed_bytes + ? WHERE number = ?", bytes, disk);
        }
    }

    /** The same for what every disk's journal lists. */
    public void countListedByAll(long bytes) {
        if (format != Format.ONE && bytes != 0) {
            database.update("UPDATE array SET listed_bytes = listed_bytes + ?", bytes);
        }
    }

    /** Both together. Format 2 only. */
    public long listedBytes(int disk) {
        return database.number(
                "SELECT disks.listed_bytes + array.listed_bytes FROM disks, array WHERE number = ?", disk);
    }

    public DiskUse use(int disk) {
        return database.first(
                        "SELECT used_bytes, fragments FROM disks WHERE number = ?",
                        row -> new DiskUse(row.getLong(1), row.getLong(2)),
                        disk)
                .orElseThrow();
    }

    /** Takes in a new disk, perhaps under a retired one's number, or notes the new path of a known one. */
    public void admit(DiskEntry disk) {
        database.durableTransaction(() -> {
            if (database.update(
                            "UPDATE disks SET path = ? WHERE id = ? AND state <> 'retired'",
                            disk.path().toString(),
                            disk.id().toString())
                    == 0) {
                database.update("DELETE FROM disks WHERE number = ?", disk.number());
                add(disk);
            }
            correctGeometry(disk);
            return database.update("UPDATE array SET generation = generation + 1");
        });
    }

    /** An import can only guess the size of a disk that is away. If it turns up, its label has the truth. */
    public void correctGeometry(DiskEntry disk) {
        database.transaction(() -> {
            int corrected = database.update(
                    "UPDATE disks SET capacity_bytes = ?1, journal_bytes = ?2, profile = ?3 WHERE number = ?4 AND fragments = 0 AND (capacity_bytes, journal_bytes) <> (?1, ?2)",
                    disk.geometry().capacityBytes(),
                    disk.geometry().journalBytes(),
                    profileText(disk.profile()),
                    disk.number());
            if (corrected > 0) {
                freeWhole(disk);
            }
            return corrected;
        });
    }

    /** False, and nothing changes, if the disk holds a fragment. */
    public boolean retireIfEmpty(int disk) {
        if (use().get(disk).fragments() > 0) {
            return false;
        }
        database.durableTransaction(() -> {
            setState(disk, DiskState.RETIRED);
            database.update("DELETE FROM held_slots WHERE disk = ?", disk);
            forgetExtents(disk);
            return database.update("UPDATE array SET generation = generation + 1");
        });
        return true;
    }

    /** Copies the profiles and the generation from the disks' superblocks. */
    public void setProfiles(List<Superblock> superblocks) {
        database.durableTransaction(() -> {
            superblocks.forEach(disk -> database.update(
                    "UPDATE disks SET profile = ? WHERE id = ?",
                    profileText(disk.profile()),
                    disk.diskId().toString()));
            return database.update(
                    "UPDATE array SET generation = ?", superblocks.getFirst().generation());
        });
    }

    public JournalEnd journalEnd(int disk) {
        return database.first(
                        "SELECT journal_commit, journal_area, journal_end, journal_checksum, journal_last_frame, "
                                + (format == Format.ONE ? "0" : "journal_extents") + " FROM disks WHERE number = ?",
                        row -> new JournalEnd(
                                row.getLong(1),
                                row.getInt(2),
                                row.getLong(3),
                                row.getInt(4),
                                row.getLong(5),
                                row.getInt(6)),
                        disk)
                .orElseThrow();
    }

    public void setJournalEnd(int disk, JournalEnd end) {
        database.update(
                "UPDATE disks SET journal_commit = ?, journal_area = ?, journal_end = ?, journal_checksum = ?, journal_last_frame = ? WHERE number = ?",
                end.commit(),
                end.area(),
                end.lengthBytes(),
                end.checksum(),
                end.lastFrameByte(),
                disk);
        if (format != Format.ONE) {
            database.update(
                    "UPDATE disks SET journal_extents = ?1 WHERE number = ?2 AND journal_extents <> ?1",
                    end.extents(),
                    disk);
        }
    }

    private void forgetExtents(int disk) {
        if (format != Format.ONE) {
            database.update("DELETE FROM journal_extents WHERE disk = ?", disk);
            database.update("UPDATE disks SET used_bytes = 0, journal_extents = 0 WHERE number = ?", disk);
        }
    }

    private void freeWhole(DiskEntry disk) {
        forgetExtents(disk.number());

        database.update("DELETE FROM free WHERE disk = ?", disk.number());
        database.update("DELETE FROM held_slots WHERE disk = ?", disk.number());
        database.update(
                "INSERT INTO free VALUES (?, ?, ?, 0)",
                disk.number(),
                disk.geometry().dataStartByte(),
                disk.geometry().dataEndByte());
    }

    private static String profileText(Profile profile) {
        return Json.compact(ProfileJson.toJson(profile));
    }
}
