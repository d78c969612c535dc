package dev.platter.controller.catalog;

/** The catalog's tables. */
final class Schema {
    /** Format 1. */
    static final String RELEASED = """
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

    private static final String KIND = "placement, need, min_fragments, max_fragments, pattern";
    private static final String SUMMED_KINDS = "SELECT " + KIND
            + ", bytes_per_second > 0 AS rated, count(*) AS titles, sum(size_bytes) AS bytes,"
            + " sum(length(CAST(name AS BLOB))) AS name_bytes FROM titles WHERE state = 'stored' GROUP BY 1, 2, 3, 4, 5, 6";

    /**
     * What a writer adds, so that no change has to go through all titles. Triggers keep the sums, so they stay right
     * under a release that does not know them.
     */
    private static final String ADDITIONS = """
            CREATE TABLE title_kinds (
                placement TEXT NOT NULL, need INTEGER NOT NULL, min_fragments INTEGER NOT NULL,
                max_fragments INTEGER NOT NULL, pattern TEXT NOT NULL, rated INTEGER NOT NULL,
                titles INTEGER NOT NULL, bytes INTEGER NOT NULL, name_bytes INTEGER NOT NULL,
                PRIMARY KEY ($KIND, rated)) STRICT, WITHOUT ROWID;
            CREATE INDEX titles_by_kind ON titles ($KIND, bytes_per_second > 0) WHERE state = 'stored';
            CREATE INDEX titles_unstored ON titles (id) WHERE state <> 'stored';
            CREATE TABLE unnamed_content (id INTEGER PRIMARY KEY, slot_bytes INTEGER NOT NULL) STRICT;
            CREATE TABLE held_slots (
                disk INTEGER NOT NULL, offset_bytes INTEGER NOT NULL, slot_bytes INTEGER NOT NULL,
                title INTEGER NOT NULL, block INTEGER NOT NULL, fragment INTEGER NOT NULL,
                fragment_count INTEGER NOT NULL, checksum INTEGER NOT NULL, free_after_commit INTEGER NOT NULL,
                PRIMARY KEY (disk, offset_bytes)) STRICT, WITHOUT ROWID;
            CREATE INDEX held_slots_by_commit ON held_slots (disk, free_after_commit);
            CREATE TABLE change_log (
                commit_number INTEGER NOT NULL, sequence INTEGER NOT NULL, disk INTEGER, entry BLOB, claims_of INTEGER,
                PRIMARY KEY (commit_number, sequence)) STRICT, WITHOUT ROWID;
            CREATE TABLE change_log_range (after_commit INTEGER NOT NULL, last_commit INTEGER NOT NULL) STRICT;
            INSERT INTO change_log_range SELECT last_commit, last_commit FROM array;
            CREATE INDEX free_long ON free (disk, start_byte, end_byte) WHERE end_byte - start_byte >= 1048576;
            CREATE INDEX free_by_length ON free (disk, end_byte - start_byte);
            """.replace("$KIND", KIND);

    private static final String TRIGGER = """
            CREATE TRIGGER count_$ROW_on_$EVENT AFTER $EVENT ON titles WHEN $ROW.state = 'stored' BEGIN
                INSERT INTO title_kinds VALUES (
                    $ROW.placement, $ROW.need, $ROW.min_fragments, $ROW.max_fragments, $ROW.pattern,
                    $ROW.bytes_per_second > 0, $SIGN 1, $SIGN $ROW.size_bytes, $SIGN length(CAST($ROW.name AS BLOB)))
                ON CONFLICT DO UPDATE SET titles = titles + excluded.titles, bytes = bytes + excluded.bytes,
                    name_bytes = name_bytes + excluded.name_bytes;
                $TIDY
            END;
            """;

    private static final String TIDY =
            "DELETE FROM title_kinds WHERE titles = 0 AND bytes = 0 AND name_bytes = 0 AND placement = $ROW.placement;";

    /** What turns the tables of format 1 into those of format 2. A fragment without slot_bytes is of a full block. */
    private static final String FORMAT_TWO = """
            ALTER TABLE array ADD COLUMN longest_block_bytes INTEGER NOT NULL DEFAULT 0;
            ALTER TABLE array ADD COLUMN listed_bytes INTEGER NOT NULL DEFAULT 0;
            ALTER TABLE disks ADD COLUMN listed_bytes INTEGER NOT NULL DEFAULT 0;
            ALTER TABLE disks ADD COLUMN journal_extents INTEGER NOT NULL DEFAULT 0;
            ALTER TABLE titles ADD COLUMN block_bytes INTEGER NOT NULL DEFAULT $BLOCK_BYTES;
            ALTER TABLE titles ADD COLUMN piece_bytes INTEGER NOT NULL DEFAULT 0;
            ALTER TABLE titles ADD COLUMN modified_ns INTEGER;
            ALTER TABLE titles ADD COLUMN attributes BLOB;
            ALTER TABLE titles ADD COLUMN composed_name TEXT;
            CREATE INDEX titles_by_composed_name ON titles (composed_name) WHERE composed_name IS NOT NULL;
            CREATE INDEX titles_empty ON titles (id) WHERE size_bytes = 0;
            CREATE INDEX titles_without_pieces ON titles (id) WHERE piece_bytes = 0;
            ALTER TABLE fragments ADD COLUMN slot_bytes INTEGER;
            ALTER TABLE fragments ADD COLUMN runs BLOB;
            ALTER TABLE held_slots ADD COLUMN runs BLOB;
            CREATE TABLE piece_sums (
              title INTEGER NOT NULL, block INTEGER NOT NULL, fragment INTEGER NOT NULL, sums BLOB NOT NULL,
              PRIMARY KEY (title, block, fragment)) STRICT;
            CREATE TABLE stored_ids (last INTEGER PRIMARY KEY, first INTEGER NOT NULL) STRICT;
            CREATE TABLE journal_extents (
              disk INTEGER NOT NULL, number INTEGER NOT NULL, start_byte INTEGER NOT NULL, end_byte INTEGER NOT NULL,
              PRIMARY KEY (disk, number)) STRICT, WITHOUT ROWID;
            PRAGMA user_version = 2;
            """;

    private Schema() {}

    /** For a catalog that is prepared for writing. The new columns still have to be filled. */
    static void extendToFormatTwo(Database database) {
        database.script(
                FORMAT_TWO.replace("$BLOCK_BYTES", Long.toString(database.number("SELECT block_bytes FROM array"))));
    }

    static void prepareForWriting(Database database) {
        if (!hasAdditions(database)) {
            database.transaction(() -> {
                database.script(ADDITIONS + "INSERT INTO title_kinds " + SUMMED_KINDS + ";"
                        + trigger("insert", "new", "+") + trigger("update", "new", "+") + trigger("update", "old", "-")
                        + trigger("delete", "old", "-"));
                return true;
            });
        }
    }

    static void prepareForReading(Database database) {
        if (!hasAdditions(database)) {
            database.script("CREATE TEMP VIEW title_kinds AS " + SUMMED_KINDS);
        }
        database.script("PRAGMA query_only = ON");
    }

    private static boolean hasAdditions(Database database) {
        return database.number("SELECT count(*) FROM sqlite_schema WHERE name = 'title_kinds'") > 0;
    }

    private static String trigger(String event, String row, String sign) {
        return TRIGGER.replace("$TIDY", sign.equals("-") ? TIDY : "")
                .replace("$EVENT", event)
                .replace("$ROW", row)
                .replace("$SIGN", sign);
    }
}
