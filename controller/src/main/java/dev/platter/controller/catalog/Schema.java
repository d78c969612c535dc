package dev.platter.controller.catalog;

/** The catalog's tables. */
final class Schema {
    /** Format 1, as every release knows it. */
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
            """.replace("$KIND", KIND);

    private static final String TRIGGER = """
            CREATE TRIGGER count_$ROW_on_$EVENT AFTER $EVENT ON titles WHEN $ROW.state = 'stored' BEGIN
                INSERT INTO title_kinds VALUES (
                    $ROW.placement, $ROW.need, $ROW.min_fragments, $ROW.max_fragments, $ROW.pattern,
                    $ROW.bytes_per_second > 0, $SIGN 1, $SIGN $ROW.size_bytes, $SIGN length(CAST($ROW.name AS BLOB)))
                ON CONFLICT DO UPDATE SET titles = titles + excluded.titles, bytes = bytes + excluded.bytes,
                    name_bytes = name_bytes + excluded.name_bytes;
                DELETE FROM title_kinds WHERE titles = 0 AND bytes = 0 AND name_bytes = 0 AND placement = $ROW.placement;
            END;
            """;

    private Schema() {}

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
        return TRIGGER.replace("$EVENT", event).replace("$ROW", row).replace("$SIGN", sign);
    }
}
