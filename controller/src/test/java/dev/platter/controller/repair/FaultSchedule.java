package dev.platter.controller.repair;

import static dev.platter.controller.testing.TestArrays.BLOCK_BYTES;
import static org.assertj.core.api.Assertions.assertThat;

import dev.platter.controller.array.ArrayHealth;
import dev.platter.controller.array.ArrayImport;
import dev.platter.controller.array.DiskArray;
import dev.platter.controller.array.NewTitle;
import dev.platter.controller.catalog.Catalog;
import dev.platter.controller.demand.Forecast;
import dev.platter.controller.testing.Fakes;
import dev.platter.controller.testing.TestArrays;
import dev.platter.devices.PlatterException;
import dev.platter.devices.io.Access;
import dev.platter.devices.label.Superblock;
import dev.platter.devices.testing.Images;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * One seeded run of changes, with power cuts anywhere and one bad disk, against a model of what was promised. The seed
 * fixes the operations and the faults; which disk's write meets the cut also depends on the threads.
 */
final class FaultSchedule {
    private static final int OPERATIONS = 10;
    private static final byte[] ABSENT = {1, 2, 3};

    private final Path directory;
    private final Random random;
    private final FaultyDisks disks;
    private final List<String> names;
    private final String badDisk;
    private final boolean hasMediaFaults;
    /** What each name may hold: one content once a change is acknowledged, two while it is not. */
    private final Map<String, List<byte[]>> allowed = new TreeMap<>();

    final List<String> log = new ArrayList<>();
    private DiskArray array;

    FaultSchedule(Path directory, Map<String, Map<Long, byte[]>> images, long seed) {
        this.directory = directory;
        random = new Random(new SplittableRandom(seed).nextLong());
        disks = new FaultyDisks(
                images,
                new Random(seed),
                () -> sql(Catalog.FILE_NAME, "VACUUM INTO '" + directory.resolve("at-cut.db") + "'"));
        names = List.copyOf(images.keySet());
        badDisk = names.get(random.nextInt(names.size()));
        hasMediaFaults = random.nextInt(3) > 0;
    }

    void run() throws IOException {
        try {
            reopen();
            for (int step = 0; step < OPERATIONS; step++) {
                if (hasMediaFaults) {
                    spoilBadDisk();
                }
                disks.cutPowerAfter(random.nextBoolean() ? random.nextInt(40) : Long.MAX_VALUE);
                attempt(this::operate);
                recover();
                verify();
            }
            finish();
        } finally {
            close();
        }
    }

    private void spoilBadDisk() {
        FaultyDisks.Platters disk = disks.disk(badDisk);
        synchronized (disks) {
            switch (random.nextInt(8)) {
                case 0 -> disk.dead = !disk.dead;
                case 1 -> disk.lieChance = 0.3 - disk.lieChance;
                case 2, 3 -> IntStream.range(0, 3).forEach(_ -> disk.flipBit());
                default -> {}
            }
        }
        log.add(badDisk + (disk.dead ? " dead" : "") + (disk.lieChance > 0 ? " lying" : ""));
    }

    private void operate() {
        String name = "t" + random.nextInt(3);
        int choice = random.nextInt(15);
        log.add("operation " + choice + " on " + name);
        switch (choice) {
            case 0, 1, 2, 3 -> {
                byte[] bytes = Images.randomBytes(random.nextInt(6 * BLOCK_BYTES), random.nextLong());
                int need = 1 + random.nextInt(2);
                int spare = hasMediaFaults ? 1 : random.nextInt(2);
                change(name, bytes, () -> TestArrays.put(array, name, bytes, need, need + spare));
            }
            case 4 ->
                change(name, ABSENT, () -> array.catalog().titles().find(name).ifPresent(_ -> array.remove(name)));
            case 5 -> TestArrays.tend(array, Task.SCRUB, "");
            case 6 -> TestArrays.tend(array, Task.REBUILD, "");
            case 7, 8 -> TestArrays.tend(array, Task.REBALANCE, "");
            case 9, 10 -> {
                byte[] bytes = Images.randomBytes(random.nextInt(6 * BLOCK_BYTES), random.nextLong());
                change(
                        name,
                        bytes,
                        () -> TestArrays.put(
                                array,
                                new NewTitle(name, bytes.length, 0, true, 2.0),
                                new ByteArrayInputStream(bytes),
                                Fakes.followingDemand()));
            }
            case 11, 12, 13 -> {
                Map<String, Double> copies = new TreeMap<>();
                allowed.keySet()
                        .forEach(title -> copies.put(title, (double) random.nextInt(hasMediaFaults ? 2 : 1, 4)));
                TestArrays.tend(array, new Reapportion(new Forecast(copies), Reapportion.NO_LIMIT, false)::run);
            }
            default -> TestArrays.tend(array, Task.REMOVE, Integer.toString(names.indexOf(badDisk)));
        }
    }

    private void change(String name, byte[] bytes, Runnable action) {
        allowed.put(name, List.of(allowed.getOrDefault(name, List.of(ABSENT)).getFirst(), bytes));
        action.run();
        allowed.put(name, List.of(bytes));
    }

    private void attempt(Runnable action) {
        try {
            action.run();
        } catch (PlatterException e) {
            log.add("failed: " + e.getMessage());
        }
    }

    /** After a cut the catalog is as it was at that instant, or gone; and the recovery may be cut too. */
    private void recover() throws IOException {
        boolean imports = false;
        while (disks.restorePower()) {
            log.add("power cut");
            close();
            for (String suffix : List.of("-wal", "-shm")) {
                Files.deleteIfExists(directory.resolve(Catalog.FILE_NAME + suffix));
            }
            Files.move(
                    directory.resolve("at-cut.db"),
                    directory.resolve(Catalog.FILE_NAME),
                    StandardCopyOption.REPLACE_EXISTING);
            sql(Catalog.FILE_NAME, "PRAGMA journal_mode = WAL");
            imports = random.nextInt(3) == 0;
            if (!imports) {
                disks.cutPowerAfter(random.nextInt(3) == 0 ? random.nextInt(12) : Long.MAX_VALUE);
                attempt(this::reopen);
            }
        }
        if (imports) {
            importFromDisks();
        }
    }

    private void importFromDisks() throws IOException {
        log.add("import");
        close();
        Files.delete(directory.resolve(Catalog.FILE_NAME));
        List<Path> paths = new ArrayList<>(
                names.stream().map(directory::resolve).filter(this::hasLabel).toList());
        Collections.shuffle(paths, random);
        ArrayImport.run(directory, paths, disks);
        reopen();
    }

    private boolean hasLabel(Path path) {
        try {
            return Superblock.read(disks.open(path, Access.READ_ONLY).device()) != null;
        } catch (PlatterException _) {
            return false;
        }
    }

    private void verify() {
        for (String name : allowed.keySet()) {
            byte[] found = array.catalog().titles().find(name).isPresent() ? TestArrays.get(array, name) : ABSENT;
            assertThat(allowed.get(name).stream().anyMatch(bytes -> Arrays.equals(bytes, found)))
                    .as("%s holds what was promised", name)
                    .isTrue();
            allowed.put(name, List.of(found));
        }
    }

    /** With the faults over, upkeep restores every fragment, the disks alone tell all, and no slot has leaked. */
    private void finish() throws IOException {
        disks.disk(badDisk).lieChance = 0;
        reopen();
        TestArrays.tend(array, Task.REBUILD, "");
        TestArrays.tend(array, Task.SCRUB, "");
        assertThat(TestArrays.tend(array, Task.SCRUB, "").get(Progress.Count.FRAGMENTS_REPAIRED))
                .isZero();
        assertThat(array.health().state()).isEqualTo(ArrayHealth.State.HEALTHY);
        assertNoLeak();
        importFromDisks();
        verify();
        assertThat(array.health().casualties()).isEmpty();
        assertNoLeak();
    }

    private void assertNoLeak() {
        long neededBytes = array.catalog().titles().all().stream()
                .mapToLong(title -> TestArrays.blocks(array, title).stream()
                                .mapToLong(block -> Math.clamp(
                                        block.fragmentCount(),
                                        title.layout().minFragments(),
                                        title.layout().maxFragments()))
                                .sum()
                        * title.slotBytes(BLOCK_BYTES))
                .sum();
        long dataBytes = array.members().stream()
                .mapToLong(member -> member.entry().geometry().dataBytes())
                .sum();
        assertThat(TestArrays.usedBytes(array)).isEqualTo(neededBytes);
        assertThat(sql(Catalog.FILE_NAME, "SELECT sum(end_byte - start_byte) FROM free"))
                .isEqualTo(dataBytes - neededBytes);
    }

    private void reopen() {
        close();
        array = DiskArray.open(directory, Access.EXCLUSIVE, disks);
    }

    private void close() {
        if (array != null) {
            array.close();
            array = null;
        }
    }

    private long sql(String file, String command) {
        try (Connection connection = DriverManager.getConnection("jdbc:sqlite:" + directory.resolve(file));
                Statement statement = connection.createStatement()) {
            return statement.execute(command) ? statement.getResultSet().getLong(1) : 0;
        } catch (SQLException e) {
            throw new AssertionError(e);
        }
    }
}
