package dev.platter.controller.catalog;

import dev.platter.controller.coding.StoredBlock;
import dev.platter.devices.PlatterException;
import dev.platter.devices.label.Format;
import dev.platter.devices.label.FormatTooNewException;
import dev.platter.devices.label.Superblock;
import dev.platter.devices.output.WholeFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * One connection to the index of an array. Any number of processes may read it; the array's lock keeps writers to one.
 */
public final class Catalog implements AutoCloseable {
    public static final String FILE_NAME = "catalog.db";

    private static final int APPLICATION_ID = 0x504C5452;

    private final Database database;
    private final Format format;
    private final UUID arrayId;
    private final int blockBytes;
    private final boolean paced;
    private final DiskTable disks;

    private Catalog(Database database) {
        this.database = database;
        format = Format.of((int) database.number("PRAGMA user_version"));
        arrayId = database.first("SELECT id FROM array", row -> UUID.fromString(row.getString(1)))
                .orElseThrow();
        blockBytes = (int) database.number("SELECT block_bytes FROM array");
        paced = database.number("SELECT paced FROM array") != 0;
        disks = new DiskTable(database, format);
    }

    public static boolean existsIn(Path directory) {
        return Files.exists(directory.resolve(FILE_NAME));
    }

    public static void requireIn(Path directory) {
        if (!existsIn(directory)) {
            throw new PlatterException(
                    Files.isDirectory(directory) && !Files.isExecutable(directory)
                            ? "Cannot open the array " + directory + ": permission denied."
                            : "There is no array at " + directory
                                    + "; check the path, or make one with 'platter array create'."
                                    + " If only its catalog is lost, run 'platter array import' instead.");
        }
    }

    /** A connection that cannot change anything, and never waits for one that does. */
    public static Catalog open(Path directory) {
        return open(directory, Schema::prepareForReading);
    }

    /** For the holder of the array's lock. */
    public static Catalog openForWriting(Path directory) {
        return open(directory, database -> {
            // A statement with a trigger notes what it may have to undo, and would write that to a file.
            database.script("PRAGMA temp_store = MEMORY; PRAGMA cache_size = -16000");
            Schema.prepareForWriting(database);
        });
    }

    private static Catalog open(Path directory, Consumer<Database> prepare) {
        requireIn(directory);
        Path file = directory.resolve(FILE_NAME);
        Database database = new Database(file);
        try {
            if (database.number("PRAGMA application_id") != APPLICATION_ID) {
                throw new PlatterException(
                        file + " is not a Platter catalog; make it anew with 'platter array import'.");
            }
            int version = (int) database.number("PRAGMA user_version");
            if (version > Format.NEWEST.version()) {
                throw new FormatTooNewException("The catalog " + file, version);
            }
            database.script("PRAGMA synchronous = NORMAL");
            prepare.accept(database);
            return new Catalog(database);
        } catch (RuntimeException e) {
            database.close();
            throw e;
        }
    }

    /** Makes the catalog of the superblock's array, which appears only once it is filled and durable. */
    public static void create(Path directory, Format format, Superblock superblock, Consumer<Catalog> fill) {
        Path draft = directory.resolve(FILE_NAME + ".new");
        try {
            // A log left by another catalog must not be replayed into this one.
            for (String leftover : List.of(".new", ".new-wal", ".new-shm", "-wal", "-shm")) {
                Files.deleteIfExists(directory.resolve(FILE_NAME + leftover));
            }
            try (Database database = new Database(draft)) {
                database.script("PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL; PRAGMA application_id = "
                        + APPLICATION_ID + "; PRAGMA user_version = 1;" + Schema.RELEASED);
                database.update(
                        "INSERT INTO array VALUES (?, ?, ?, ?, 0, 0)",
                        superblock.arrayId().toString(),
                        superblock.blockBytes(),
                        superblock.paced(),
                        superblock.generation());
                Schema.prepareForWriting(database);
                if (format == Format.TWO) {
                    Schema.extendToFormatTwo(database);
                }
                fill.accept(new Catalog(database));
            }
            WholeFile.publish(draft, directory.resolve(FILE_NAME));
        } catch (IOException e) {
            throw PlatterException.of("write the catalog in " + directory, e);
        }
    }

    public UUID arrayId() {
        return arrayId;
    }

    public Format format() {
        return format;
    }

    /** Turns a catalog of format 1 into one of format 2, whole or not at all. Only closing this may follow. */
    public void upgrade(Consumer<Catalog> fillNewColumns) {
        database.durableTransaction(() -> {
            Schema.extendToFormatTwo(database);
            // The log holds entries of format 1, so every journal starts again from a snapshot.
            database.script("""
                    UPDATE array SET last_commit = last_commit + 1, generation = generation + 1;
                    UPDATE change_log_range SET (after_commit, last_commit) = (SELECT last_commit, last_commit FROM array);
                    DELETE FROM change_log;
                    """);
            fillNewColumns.accept(new Catalog(database));
            return true;
        });
    }

    /** The block size of titles that are not given their own. */
    public int blockBytes() {
        return blockBytes;
    }

    /** No title has had longer blocks. */
    public int longestBlockBytes() {
        return format == Format.ONE
                ? blockBytes
                : (int) Math.max(blockBytes, database.number("SELECT longest_block_bytes FROM array"));
    }

    /** The room that each of the block's fragments takes. In format 1, a short block takes that of a full one. */
    public int slotBytes(StoredBlock block) {
        return slotBytes(block.lengthBytes(), block.need());
    }

    public int slotBytes(int blockLengthBytes, int need) {
        return StoredBlock.fragmentBytes(format == Format.ONE ? blockBytes : blockLengthBytes, need);
    }

    public boolean isPaced() {
        return paced;
    }

    public DiskTable disks() {
        return disks;
    }

    /** For the classes that own its other tables. */
    public Database database() {
        return database;
    }

    /** The catalog and the disks, which no output may replace. */
    public List<Path> filesIn(Path directory) {
        return Stream.concat(Stream.of(Path.of(FILE_NAME)), disks.all().stream().map(DiskEntry::path))
                .map(directory::resolve)
                .toList();
    }

    public Optional<String> setting(String name) {
        return database.first("SELECT value FROM settings WHERE name = ?", row -> row.getString(1), name);
    }

    public void setSetting(String name, String value) {
        database.update("INSERT OR REPLACE INTO settings VALUES (?, ?)", name, value);
    }

    /** Rises whenever the disks, or their profiles, change. */
    public long generation() {
        return database.number("SELECT generation FROM array");
    }

    /** The most fragments that an import left any block short of. A catalog may only say that there are some. */
    public int lackingFragments() {
        return setting("incomplete").map(Boolean::parseBoolean).orElse(false)
                ? setting("lacking").map(Integer::parseInt).orElse((int) Character.MAX_VALUE)
                : 0;
    }

    public void setLackingFragments(int most) {
        setSetting("incomplete", Boolean.toString(most > 0));
        setSetting("lacking", Integer.toString(most));
    }

    /** How many titles the last import found to be stored, on none of the disks that it had. */
    public long namelessTitles() {
        return setting("nameless").map(Long::parseLong).orElse(0L);
    }

    public void setNamelessTitles(long count) {
        setSetting("nameless", Long.toString(count));
    }

    /** When a scrub last checked everything. */
    public Optional<Instant> scrubbedAt() {
        return setting("scrubbed").map(Instant::parse);
    }

    public void setScrubbedAt(Instant time) {
        setSetting("scrubbed", time.truncatedTo(ChronoUnit.SECONDS).toString());
    }

    /** The number of the latest change to the stored titles. */
    public long lastCommit() {
        return database.number("SELECT last_commit FROM array");
    }

    /** The highest id that content has been given. */
    public long lastContentId() {
        return database.number("SELECT last_title FROM array");
    }

    /** Gives out this many ids in a row, and returns the first. */
    public long nextContentIds(int count) {
        database.update("UPDATE array SET last_title = last_title + ?", count);
        return lastContentId() - count + 1;
    }

    @Override
    public void close() {

        database.close();
    }
}
