package dev.platter.controller.catalog;

import dev.platter.devices.label.Geometry;
import dev.platter.devices.label.Superblock;
import dev.platter.devices.profile.ProfileJson;
import dev.platter.devices.text.Json;
import dev.platter.devices.text.JsonObject;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.UUID;

/** The catalog's disks. */
public final class DiskTable {
    private final Database database;

    DiskTable(Database database) {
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
            database.update(
                    "INSERT INTO free VALUES (?, ?, ?, 0)",
                    disk.number(),
                    geometry.dataStartByte(),
                    geometry.dataEndByte());
            return database.update(
                    "INSERT INTO disks (number, id, path, state, capacity_bytes, journal_bytes, profile) VALUES (?, ?, ?, 'active', ?, ?, ?)",
                    disk.number(),
                    disk.id().toString(),
                    disk.path().toString(),
                    geometry.capacityBytes(),
                    geometry.journalBytes(),
                    Json.compact(ProfileJson.toJson(disk.profile())));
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

    public void setState(int disk, DiskState state) {
        database.durableTransaction(
                () -> database.update("UPDATE disks SET state = ? WHERE number = ?", state.toString(), disk));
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
                database.update("DELETE FROM free WHERE disk = ?", disk.number());
                add(disk);
            }
            return database.update("UPDATE array SET generation = generation + 1");
        });
    }

    public void retire(int disk) {
        database.durableTransaction(() -> {
            setState(disk, DiskState.RETIRED);
            return database.update("UPDATE array SET generation = generation + 1");
        });
    }

    /** Copies the profiles and the generation from the disks' superblocks. */
    public void setProfiles(List<Superblock> superblocks) {
        database.durableTransaction(() -> {
            superblocks.forEach(disk -> database.update(
                    "UPDATE disks SET profile = ? WHERE id = ?",
                    Json.compact(ProfileJson.toJson(disk.profile())),
                    disk.diskId().toString()));
            return database.update(
                    "UPDATE array SET generation = ?", superblocks.getFirst().generation());
        });
    }

    public JournalEnd journalEnd(int disk) {
        return database.first(
                        "SELECT journal_commit, journal_area, journal_end, journal_checksum, journal_last_frame FROM disks WHERE number = ?",
                        row -> new JournalEnd(
                                row.getLong(1), row.getInt(2), row.getLong(3), row.getInt(4), row.getLong(5)),
                        disk)
                .orElseThrow();
    }

    /** Durable, since the next snapshot overwrites the area that is not named here. */
    public void setJournalEnds(Map<Integer, JournalEnd> ends) {
        database.durableTransaction(() -> {
            ends.forEach((disk, end) -> database.update(
                    "UPDATE disks SET journal_commit = ?, journal_area = ?, journal_end = ?, journal_checksum = ?, journal_last_frame = ? WHERE number = ?",
                    end.commit(),
                    end.area(),
                    end.lengthBytes(),
                    end.checksum(),
                    end.lastFrameByte(),
                    disk));
            return ends;
        });
    }
}
