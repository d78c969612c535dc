package dev.platter.benchmarks;

import dev.platter.api.Title;
import dev.platter.controller.catalog.Catalog;
import dev.platter.controller.store.ArrayStatus;
import dev.platter.controller.store.NewTitle;
import dev.platter.controller.store.Store;
import dev.platter.devices.PlatterException;
import dev.platter.devices.label.Format;
import dev.platter.devices.label.Geometry;
import dev.platter.frontends.remote.RemoteStore;
import dev.platter.tools.demo.RandomBytes;
import dev.platter.tools.demo.ScratchFolder;
import java.io.ByteArrayInputStream;
import java.nio.channels.Channels;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/**
 * Changes through the daemons of a small and a large array, in turn. Storing ten million fragments would take long, so
 * their rows are written straight into the catalog, and the journals then take real snapshots of them.
 */
@Command(name = "changes", description = "Show that a put, a delete, a status and a start do not grow with the array.")
final class ChangeCosts implements Callable<Integer> {
    private static final int DISKS = 10;
    private static final int BLOCK_BYTES = 64 << 10;
    private static final int TITLE_BLOCKS = 50;
    private static final long DISK_BYTES = 80L << 30;
    private static final int WARM_UP_CHANGES = 300;
    private static final int CHANGES = 200;
    private static final int CRASHES = 5;
    private static final int UPLOADED_BYTES = 32 << 20;

    @Option(
            names = "--titles",
            defaultValue = "100000",
            description =
                    "The large array's titles, of 100 fragments each; the small has a hundredth (default: ${DEFAULT-VALUE}).")
    int titles;

    private final SideBySide table = new SideBySide();

    @Override
    public Integer call() throws SQLException {
        try (ScratchFolder folder = new ScratchFolder(ScratchFolder.defaultParent(), "platter-changes-");
                Served small = new Served(filled(folder.path().resolve("small"), titles / 100));
                Served large = new Served(filled(folder.path().resolve("large"), titles))) {
            List<Served> both = List.of(small, large);
            both.forEach(served -> IntStream.range(0, WARM_UP_CHANGES).forEach(number -> served.put("warm " + number)));
            table.compare(
                    "put of 100 bytes",
                    both,
                    CHANGES,
                    (served, number) -> Programs.millis(() -> served.put("new " + number)));
            table.compare(
                    "delete of 100 fragments",
                    both,
                    CHANGES,
                    (served, number) -> Programs.millis(() -> served.store.remove("t" + (2 + number))));
            table.compare(
                    "start after a kill during an upload", both, CRASHES, (served, _) -> served.crashAndStartMillis());
            both.forEach(
                    served -> served.directory.resolve("disk-0.img").toFile().delete());
            table.compare("status with a disk gone, after a change", both, CHANGES, (served, number) -> {
                served.put("later " + number);
                return Programs.millis(served::requireDegraded);
            });
        }
        System.out.println(table);
        return 0;
    }

    /** Each ten blocks take the next slot of every disk for their first copies, and likewise for their second. */
    private static Path filled(Path array, int titleCount) throws SQLException {
        Programs.run(Programs.platter(
                "array create",
                array,
                "--images",
                DISKS,
                "--size",
                DISK_BYTES,
                "--profile flash --block-size",
                BLOCK_BYTES));
        Programs.putRandom(array, "t1", "duplicate", 0);
        try (Connection catalog = DriverManager.getConnection("jdbc:sqlite:" + array.resolve(Catalog.FILE_NAME));
                Statement sql = catalog.createStatement()) {
            sql.executeUpdate("""
                    PRAGMA synchronous = OFF; PRAGMA cache_size = -500000;
                    INSERT INTO titles WITH RECURSIVE each(n) AS (SELECT 2 UNION ALL SELECT n + 1 FROM each WHERE n < %1$d)
                        SELECT n, state, 't' || n, 0, 0, 1, 0, placement, need, min_fragments, max_fragments, pattern,
                        block_bytes, piece_bytes, NULL, NULL, NULL FROM each, titles;
                    UPDATE titles SET size_bytes = %2$d * %3$d;
                    INSERT INTO fragments WITH RECURSIVE each(n) AS (SELECT 0 UNION ALL SELECT n + 1 FROM each WHERE n + 1 < %1$d * %2$d)
                        SELECT 1 + n / %2$d, n %% %2$d, copy, 2, 0, (n + copy * (1 + n / %4$d %% (%4$d - 1))) %% %4$d,
                            %5$d + (copy * %1$d * %2$d + n) / %4$d * %3$d, NULL, NULL
                      FROM each CROSS JOIN (SELECT 0 AS copy UNION ALL SELECT 1);
                    UPDATE disks SET fragments = 2 * %1$d * %2$d / %4$d, used_bytes = 2 * %1$d * %2$d / %4$d * %3$d;
                    UPDATE free SET start_byte = start_byte + 2 * %1$d * %2$d / %4$d * %3$d;
                    UPDATE stored_ids SET last = %1$d;
                    UPDATE disks SET listed_bytes = 100 * %1$d;
                    UPDATE array SET last_title = %1$d, last_commit = last_commit + 1;
                    """.formatted(
                    titleCount,
                    TITLE_BLOCKS,
                    BLOCK_BYTES,
                    DISKS,
                    Geometry.plan(Format.NEWEST, DISK_BYTES, BLOCK_BYTES).dataStartByte()));
        }
        return array;
    }

    /** An array's daemon, in a process of its own. */
    private static final class Served implements AutoCloseable {
        private final Path directory;
        private Process daemon;
        private Store store;

        Served(Path directory) {
            this.directory = directory;
            daemon = Programs.serve(directory);
            store = RemoteStore.of(directory).orElseThrow();
        }

        void put(String name) {
            store.put(new NewTitle(name, 100, 0, false), null, 1, new ByteArrayInputStream(new byte[100]), _ -> {});
        }

        void requireDegraded() {
            if (store.status(false).state() != ArrayStatus.State.DEGRADED) {
                throw new PlatterException(directory + " is not degraded.");
            }
        }

        double crashAndStartMillis() {
            NewTitle endless = new NewTitle("endless", Title.UNKNOWN_SIZE, 0, false);
            try {
                store.put(endless, null, 1, Channels.newInputStream(new RandomBytes(Long.MAX_VALUE, 1)), sentBytes -> {
                    if (sentBytes > UPLOADED_BYTES) {
                        daemon.destroyForcibly().onExit().join();
                    }
                });
            } catch (PlatterException e) {
                if (daemon.isAlive()) {
                    throw e;
                }
            }
            store.close();
            double millis = Programs.millis(() -> daemon = Programs.serve(directory));
            store = RemoteStore.of(directory).orElseThrow();
            return millis;
        }

        @Override
        public void close() {
            store.close();
            Programs.stop(daemon);
        }
    }
}
