package dev.platter.controller.repair;

import dev.platter.controller.array.DiskArray;
import dev.platter.controller.catalog.Catalog;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;

/** Keeps what a power cut leaves of a catalog: all up to its last flush, and any number of the transactions after that. */
final class CatalogCrashes {
    private static final int LOG_HEADER_BYTES = 32;
    private static final int FRAME_HEADER_BYTES = 24;

    /** From SQLite's index of its write-ahead log. The salt changes when the log starts again. */
    private record LogState(long salt, int frames, int framesInDatabase) {}

    private final Path file;
    private final Random random;
    private long syncsSeen = -1;
    private LogState flushed;
    private byte[] database;
    private byte[] log;

    CatalogCrashes(Path directory, Random random) {
        this.file = directory.resolve(Catalog.FILE_NAME);
        this.random = random;
    }

    /** After every step. While no array is open, all counts as flushed. */
    void observe(DiskArray array) {
        long syncs = array == null ? -1 : array.commits().catalogSyncs();
        if (syncs != syncsSeen) {
            syncsSeen = syncs;
            flushed = array == null ? null : logState();
        }
    }

    void cut() {
        database = read("");
        log = read("-wal");
        if (flushed != null && log.length > LOG_HEADER_BYTES) {
            LogState now = logState();
            int kept = random.nextInt(
                    Math.max(now.framesInDatabase(), now.salt() == flushed.salt() ? flushed.frames() : 0),
                    now.frames() + 1);
            log = Arrays.copyOf(
                    log,
                    LOG_HEADER_BYTES
                            + kept * (FRAME_HEADER_BYTES + ByteBuffer.wrap(log).getInt(8)));
        }
    }

    /** Once the array is closed. */
    void restore() {
        try {
            Files.deleteIfExists(Path.of(file + "-shm"));
            Files.write(file, database);
            Files.write(Path.of(file + "-wal"), log);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private LogState logState() {
        ByteBuffer index = ByteBuffer.wrap(read("-shm")).order(ByteOrder.nativeOrder());
        return index.limit() == 0 ? null : new LogState(index.getLong(32), index.getInt(16), index.getInt(96));
    }

    private byte[] read(String suffix) {
        try {
            return Files.exists(Path.of(file + suffix)) ? Files.readAllBytes(Path.of(file + suffix)) : new byte[0];
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
