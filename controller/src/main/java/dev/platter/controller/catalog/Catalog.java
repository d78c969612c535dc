package dev.platter.controller.catalog;

import dev.platter.devices.PlatterException;
import dev.platter.devices.label.FormatTooNewException;
import dev.platter.devices.label.Superblock;
import dev.platter.devices.output.WholeFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * The index of one array. Any number of processes may read it; the array's lock keeps writers to one.
 *
 * <p>A title is {@code pending} while it is written, then {@code stored}, then {@code removed} until its slots are
 * free. Only stored titles are visible, and whatever else a crash leaves is freed by the next writer.
 */
public final class Catalog implements AutoCloseable {
    public static final String FILE_NAME = "catalog.db";

    private static final int FORMAT_VERSION = 1;
    private static final int APPLICATION_ID = 0x504C5452;

    private static final String SCHEMA = """
            CREATE TABLE array (
              id TEXT NOT NULL, block_bytes INTEGER NOT NULL, paced INTEGER NOT NULL, generation INTEGER NOT NULL,
              last_commit INTEGER NOT NULL, last_title INTEGER NOT NULL) STRICT;
            CREATE TABLE settings (name TEXT PRIMARY KEY, value TEXT NOT NULL) STRICT;
            CREATE TABLE disks (
              number INTEGER PRIMARY KEY, id TEXT NOT NULL UNIQUE, path TEXT NOT NULL, state TEXT NOT NULL,
              capacity_bytes INTEGER NOT NULL, journal_bytes INTEGER NOT NULL, profile TEXT NOT NULL,
              used_bytes INTEGER NOT NULL DEFAULT 0, fragments INTEGER NOT NULL DEFAULT 0,
              journal_commit INTEGER NOT NULL DEFAULT -1, journal_area INTEGER NOT NULL DEFAULT 1,
              journal_end INTEGER NOT NULL DEFAULT 0, journal_checksum INTEGER NOT NULL DEFAULT 0,
              journal_last_frame INTEGER NOT NULL DEFAULT 0) STRICT;
            CREATE TABLE titles (
              id INTEGER PRIMARY KEY, state TEXT NOT NULL, name TEXT NOT NULL, size_bytes INTEGER NOT NULL,
              bytes_per_second INTEGER NOT NULL, demand REAL NOT NULL, stored_at_ms INTEGER NOT NULL,
              placement TEXT NOT NULL, need INTEGER NOT NULL, min_fragments INTEGER NOT NULL,
              max_fragments INTEGER NOT NULL, pattern TEXT NOT NULL) STRICT;
            CREATE UNIQUE INDEX titles_by_name ON titles (name) WHERE state = 'stored';
            CREATE TABLE fragments (
              title INTEGER NOT NULL, block INTEGER NOT NULL, fragment INTEGER NOT NULL,
              fragment_count INTEGER NOT NULL, checksum INTEGER NOT NULL,
              disk INTEGER NOT NULL, offset_bytes INTEGER NOT NULL,
              PRIMARY KEY (title, block, fragment)) STRICT, WITHOUT ROWID;
            CREATE INDEX fragments_by_disk ON fragments (disk);
            CREATE TABLE lost_blocks (title INTEGER NOT NULL, block INTEGER NOT NULL, PRIMARY KEY (title, block)) STRICT;
            CREATE TABLE free (
              disk INTEGER NOT NULL, start_byte INTEGER NOT NULL, end_byte INTEGER NOT NULL, ragged INTEGER NOT NULL,
              PRIMARY KEY (disk, start_byte)) STRICT, WITHOUT ROWID;
            CREATE INDEX free_ragged ON free (disk, start_byte, end_byte) WHERE ragged = 1;
            """;

    private final Database database;
    private final UUID arrayId;
    private final int blockBytes;
    private final boolean paced;
    private final DiskTable disks;
    private final TitleTable titles;
    private final FragmentTable fragments;
    private final BlockMaps blockMaps;

    private Catalog(Database database, Path file) {
        this.database = database;
        arrayId = database.first("SELECT id FROM array", row -> UUID.fromString(row.getString(1)))
                .orElseThrow();
        blockBytes = (int) database.number("SELECT block_bytes FROM array");
        paced = database.number("SELECT paced FROM array") != 0;
        disks = new DiskTable(database);
        titles = new TitleTable(database);
        fragments = new FragmentTable(database, blockBytes);
        blockMaps = new BlockMaps(new Database(file), blockBytes);
    }

    public static boolean existsIn(Path directory) {
        return Files.exists(directory.resolve(FILE_NAME));
    }

    public static Catalog open(Path directory) {
        Path file = directory.resolve(FILE_NAME);
        if (!existsIn(directory)) {
            throw new PlatterException(
                    Files.isDirectory(directory) && !Files.isExecutable(directory)
                            ? "Cannot open the array " + directory + ": permission denied."
                            : "There is no array at " + directory
                                    + "; check the path, or make one with 'platter array create'.");
        }
        Database database = new Database(file);
        try {
            if (database.number("PRAGMA application_id") != APPLICATION_ID) {
                throw new PlatterException(
                        file + " is not a Platter catalog; make it anew with 'platter array import'.");
            }
            int version = (int) database.number("PRAGMA user_version");
            if (version > FORMAT_VERSION) {
                throw new FormatTooNewException("The catalog " + file, version, FORMAT_VERSION);
            }
            database.script("PRAGMA synchronous = NORMAL");
            return new Catalog(database, file);
        } catch (RuntimeException e) {
            database.close();
            throw e;
        }
    }

    /** Makes the catalog of the superblock's array, which appears only once it is filled and durable. */
    public static void create(Path directory, Superblock superblock, Consumer<Catalog> fill) {
        Path draft = directory.resolve(FILE_NAME + ".new");
        try {
            // A log left by another catalog must not be replayed into this one.
            for (String leftover : List.of(".new", ".new-wal", ".new-shm", "-wal", "-shm")) {
                Files.deleteIfExists(directory.resolve(FILE_NAME + leftover));
            }
            try (Database database = new Database(draft)) {
                database.script("PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL; PRAGMA application_id = "
                        + APPLICATION_ID + "; PRAGMA user_version = " + FORMAT_VERSION + ";" + SCHEMA);
                database.update(
                        "INSERT INTO array VALUES (?, ?, ?, ?, 0, 0)",
                        superblock.arrayId().toString(),
                        superblock.blockBytes(),
                        superblock.paced(),
                        superblock.generation());
                try (Catalog catalog = new Catalog(database, draft)) {
                    fill.accept(catalog);
                }
            }
            WholeFile.publish(draft, directory.resolve(FILE_NAME));
        } catch (IOException e) {
            throw PlatterException.of("write the catalog in " + directory, e);
        }
    }

    public UUID arrayId() {
        return arrayId;
    }

    public int blockBytes() {
        return blockBytes;
    }

    public boolean isPaced() {
        return paced;
    }

    public DiskTable disks() {
        return disks;
    }

    public TitleTable titles() {
        return titles;
    }

    public FragmentTable fragments() {
        return fragments;
    }

    public BlockMaps blockMaps() {
        return blockMaps;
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
        database.durableTransaction(
                () -> database.update("INSERT OR REPLACE INTO settings VALUES (?, ?)", name, value));
    }

    /** Rises whenever the disks, or their profiles, change. */
    public long generation() {
        return database.number("SELECT generation FROM array");
    }

    /** Whether an import left some block with fewer fragments than it should have. */
    public boolean mayLackFragments() {
        return setting("incomplete").map(Boolean::parseBoolean).orElse(false);
    }

    public void setMayLackFragments(boolean may) {
        setSetting("incomplete", Boolean.toString(may));
    }

    /** For filling a new catalog, once. */
    public Claims claims() {
        return new Claims(database, blockBytes);
    }

    /** The number of the latest change to the stored titles. */
    public long lastCommit() {
        return database.number("SELECT last_commit FROM array");
    }

    /** Makes the change durably, as the next commit. */
    public void commit(Runnable change) {
        database.durableTransaction(() -> {
            change.run();
            return database.update("UPDATE array SET last_commit = last_commit + 1");
        });
    }

    /** Makes the changes all or not at all, without waiting for stable storage. */
    public <T> T atomically(Supplier<T> changes) {
        return database.transaction(changes);
    }

    @Override
    public void close() {
        blockMaps.close();
        database.close();
    }
}
