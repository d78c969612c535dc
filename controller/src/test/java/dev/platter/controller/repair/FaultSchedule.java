package dev.platter.controller.repair;

import static dev.platter.controller.testing.TestArrays.BLOCK_BYTES;
import static org.assertj.core.api.Assertions.assertThat;

import dev.platter.controller.array.Advice;
import dev.platter.controller.plugin.Placer;
import dev.platter.controller.store.ArrayStatus;
import dev.platter.controller.store.Attributes;
import dev.platter.controller.store.Forecast;
import dev.platter.controller.store.NewTitle;
import dev.platter.controller.store.NoSuchTitleException;
import dev.platter.controller.store.SmallTitle;
import dev.platter.controller.store.Task;
import dev.platter.controller.store.TaskRequest;
import dev.platter.controller.store.TitleSelection;
import dev.platter.controller.testing.Fakes;
import dev.platter.controller.testing.FaultyDisks;
import dev.platter.controller.testing.SimulatedArray;
import dev.platter.controller.testing.TestArrays;
import dev.platter.devices.PlatterException;
import dev.platter.devices.io.Access;
import dev.platter.devices.label.Format;
import dev.platter.devices.label.Superblock;
import dev.platter.devices.testing.Images;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * One seeded run of overlapping changes, reads and tasks, with power cuts anywhere and some bad disks, against a model of
 * what was promised. The seed fixes everything, down to the order in which the threads run.
 */
final class FaultSchedule {
    private static final int ROUNDS = 6;
    private static final List<String> NAMES = List.of("t0", "t1", "t2");
    private static final List<String> BALLAST =
            IntStream.range(0, 36).mapToObj(number -> "ballast/" + number).toList();
    private static final byte[] ABSENT = {1, 2, 3};

    final List<String> log = new ArrayList<>();
    private final SimulatedArray subject;
    private final FaultyDisks disks;
    private final Random random;
    private final CatalogCrashes catalog;
    private final int diskCount;
    private final List<Integer> badDisks;
    private final boolean hasMediaFaults;
    private final boolean upgrades;
    /** What each name held when the round began, and then what the round's changes have tried to give it. */
    private final Map<String, List<byte[]>> versions = new TreeMap<>();
    /** The names with an acknowledged change in this round, which rules out the first version. */
    private final Set<String> changed = new HashSet<>();

    /** Every title is stored so that it survives that many bad disks. */
    FaultSchedule(SimulatedArray subject, long seed, boolean upgrades, int badDiskCount) {
        this.upgrades = upgrades;
        this.subject = subject;
        disks = subject.disks;
        random = new Random(new SplittableRandom(seed).nextLong());
        catalog = new CatalogCrashes(subject.directory, random);
        diskCount = disks.names().size();
        badDisks = Stream.generate(() -> random.nextInt(diskCount))
                .distinct()
                .limit(badDiskCount)
                .toList();
        hasMediaFaults = random.nextInt(4) > 0 || badDiskCount > 1;
        NAMES.forEach(name -> versions.put(name, new ArrayList<>(List.of(ABSENT))));
        subject.clock.afterEachStep(() -> catalog.observe(subject.array));
    }

    void run() {
        subject.run(() -> {
            for (int round = 0; round < ROUNDS; round++) {
                if (hasMediaFaults) {
                    badDisks.forEach(this::spoil);
                }
                if (upgrades && round > 0 && random.nextInt(hasFormatOne() ? 2 : 5) == 0) {
                    log.add("upgrade");
                    disks.cutPowerAfter(random.nextInt(4) > 0 ? random.nextInt(50) : Long.MAX_VALUE, catalog::cut);
                    attempt(subject::upgrade, false);
                } else {
                    disks.cutPowerAfter(random.nextBoolean() ? random.nextInt(80) : Long.MAX_VALUE, catalog::cut);
                    operate();
                }
                subject.clock.sleep(Duration.ofMillis(random.nextBoolean() ? 0 : random.nextInt(3000)));
                recoverAndVerify();
            }
            finish();
        });
    }

    private boolean hasFormatOne() {
        return subject.array.catalog().format() == Format.ONE;
    }

    private void spoil(int badDisk) {
        FaultyDisks.Disk disk = disks.disk(badDisk);
        int fault = random.nextInt(20);
        log.add("fault " + fault + " of disk " + badDisk);
        switch (fault) {
            case 0 -> disk.dead = !disk.dead;
            case 1 -> disk.lieChance = 0.3 - disk.lieChance;
            case 2, 3 -> IntStream.range(0, 3).forEach(_ -> disk.flipBit());
            case 4, 5 -> disk.hangAfter(random.nextInt(12));
            case 6 -> {
                disk.hangAfter(random.nextInt(12));
                subject.clock.schedule(subject.clock.nowNanos() + random.nextLong(4_000_000_000L), disk::recover);
            }
            case 7 -> disk.slowness = random.nextBoolean() ? 40 : 600;
            case 10, 11 -> IntStream.range(0, 2).forEach(_ -> disk.spoilSector());
            case 12 ->
                subject.clock.schedule(
                        subject.clock.nowNanos() + random.nextLong(300_000_000), () -> disk.failsWrites = true);
            case 13 -> disk.writeProtected = !disk.writeProtected;
            case 14 -> {
                subject.clock.sleep(Duration.ofSeconds(3));
                IntStream.range(0, diskCount)
                        .forEach(number -> disks.disk(number).asleep = number == badDisk || random.nextInt(4) > 0);
            }
            case 15, 16 -> {
                Duration away = Duration.ofMillis(random.nextInt(2000));
                subject.clock.schedule(subject.clock.nowNanos() + random.nextLong(300_000_000), () -> disk.reset(away));
            }
            case 8, 9 -> {
                disk.slowness = 1;
                disk.failsWrites = false;
                disk.recover();
            }
            default -> {}
        }
    }

    /** As in a daemon, there is at most one task among them. */
    private void operate() {
        List<Runnable> operations = new ArrayList<>();
        IntStream.range(0, random.nextInt(1, 5))
                .forEach(_ -> operations.add(clientOperation(NAMES.get(random.nextInt(NAMES.size())))));
        if (!hasFormatOne() && random.nextInt(4) == 0) {
            operations.add(conversion());
        } else if (random.nextInt(3) > 0) {
            TaskRequest task = task();
            log.add(task.toString());
            operations.add(() -> attempt(() -> subject.tend(task), true));
        }
        operations.stream()
                .map(operation -> subject.clock.startThread("client", () -> {
                    subject.clock.sleep(Duration.ofMillis(random.nextInt(60)));
                    operation.run();
                    return true;
                }))
                .toList()
                .forEach(CompletableFuture::join);
    }

    /** It adds no version to the model, so it may neither change a byte nor bring back what a client has displaced. */
    private Runnable conversion() {
        TaskRequest.Convert request = new TaskRequest.Convert(
                new TitleSelection(List.of(), Optional.of("t"), Optional.empty(), Optional.empty()),
                badDisks.size() > 1 ? "erasure" : random.nextInt(3) > 0 ? "striped" : "coded",
                random.nextInt(4) * BLOCK_BYTES);
        log.add(request.toString());
        return () -> attempt(
                () -> log.add(Conversions.run(subject, request, () -> {}).toString()), true);
    }

    private Runnable clientOperation(String name) {
        int choice = random.nextInt(hasFormatOne() ? 8 : 12);
        log.add("operation " + choice + " on " + name);
        byte[] bytes = Images.randomBytes(random.nextInt(8 * BLOCK_BYTES), random.nextLong());
        int need = 1 + random.nextInt(1 + badDisks.size());
        int spare = hasMediaFaults ? badDisks.size() : random.nextInt(2);
        return switch (choice) {
            case 0, 1, 2 -> () -> change(name, bytes, () -> subject.put(name, bytes, Fakes.placer(need, need + spare)));
            case 3, 4 ->
                () -> change(
                        name,
                        bytes,
                        () -> subject.put(
                                name,
                                bytes,
                                badDisks.size() > 1 ? Fakes.placer(2, 2 + spare) : Fakes.followingDemand()));
            case 5 -> () -> change(name, ABSENT, () -> TestArrays.remove(subject.array, name));
            case 8 ->
                () -> change(
                        name,
                        bytes,
                        () -> subject.put(
                                new NewTitle(name, -1, 0, true, 2.0, 5 * BLOCK_BYTES, Attributes.NONE),
                                bytes,
                                Fakes.placer(need, need + spare)));
            case 9, 10 ->
                () -> putBatch(
                        name, Arrays.copyOf(bytes, bytes.length / 8), choice == 9, Fakes.placer(need, need + spare));
            case 11 -> () -> attempt(() -> subject.array.commits().titles().removeAll(BALLAST), false);
            default -> () -> attempt(() -> assertAmong(versions.get(name), name, read(name)), false);
        };
    }

    /** The ballast makes the journals grow, and its removal makes them shrink. */
    private void putBatch(String name, byte[] bytes, boolean withBallast, Placer placer) {
        List<SmallTitle> titles = new ArrayList<>(List.of(
                TestArrays.small("neighbour", new byte[5000], Attributes.NONE),
                TestArrays.small(name, bytes, Attributes.NONE)));
        if (withBallast) {
            BALLAST.forEach(each -> titles.add(TestArrays.small(
                    each, new byte[0], new Attributes(Optional.empty(), Map.of("a", "x".repeat(8000))))));
        }
        change(name, bytes, () -> {
            if (!subject.putAll(titles, placer)) {
                subject.put(name, bytes, placer);
            }
        });
    }

    private TaskRequest task() {
        return switch (random.nextInt(10)) {
            case 0, 1 -> new TaskRequest.Plain(Task.SCRUB);
            case 2, 3 -> new TaskRequest.Plain(Task.REBUILD);
            case 4, 5 -> new TaskRequest.Plain(Task.REBALANCE);
            case 6 -> new TaskRequest.RemoveDisk(Integer.toString(badDisks.getFirst()));
            default -> {
                Map<String, Double> copies = new TreeMap<>();
                NAMES.forEach(name -> copies.put(name, (double) random.nextInt(hasMediaFaults ? 2 : 1, 4)));
                yield new TaskRequest.FollowDemand(
                        Optional.of(new Forecast(copies)), TaskRequest.FollowDemand.NO_LIMIT, false);
            }
        };
    }

    private void change(String name, byte[] bytes, Runnable action) {
        versions.get(name).add(bytes);
        if (attempt(action, false) && !disks.isOff()) {
            changed.add(name);
        }
    }

    /** The bad disks are no excuse for a client's failure. */
    private boolean attempt(Runnable action, boolean mayFail) {
        try {
            action.run();
            return true;
        } catch (PlatterException e) {
            log.add("failed: " + e.getMessage());
            if (!(mayFail || disks.isOff() || e instanceof NoSuchTitleException)) {
                throw e;
            }
            return false;
        }
    }

    /** After a cut the catalog is as it was at that instant, or gone; and the recovery may be cut too. */
    private void recoverAndVerify() {
        boolean imports = false;
        while (disks.isOff()) {
            log.add("power cut");
            subject.close();
            // What the process still has under way fails before the power is back.
            subject.clock.sleep(Duration.ofSeconds(10));
            disks.restorePower();
            catalog.restore();
            imports = random.nextInt(3) == 0;
            if (!imports) {
                disks.cutPowerAfter(random.nextInt(3) == 0 ? random.nextInt(12) : Long.MAX_VALUE, catalog::cut);
                attempt(subject::reopen, false);
            }
        }
        disks.cutPowerAfter(Long.MAX_VALUE, catalog::cut);
        if (imports) {
            importFromDisks();
        }
        verify();
    }

    /** An import is not tried with a disk that hangs. */
    private void importFromDisks() {
        log.add("import");
        subject.close();
        badDisks.forEach(number -> disks.disk(number).recover());
        // Nor may one be reset in the middle of it.
        subject.clock.sleep(Duration.ofSeconds(3));
        List<String> names =
                new ArrayList<>(disks.names().stream().filter(this::hasLabel).toList());
        Collections.shuffle(names, random);
        subject.importFrom(names);
    }

    private boolean hasLabel(String name) {
        try {
            return Superblock.read(disks.open(Path.of(name), Access.READ_ONLY).device()) != null;
        } catch (PlatterException _) {
            return false;
        }
    }

    private byte[] read(String name) {
        try {
            return subject.get(name);
        } catch (NoSuchTitleException _) {
            return ABSENT;
        }
    }

    private void verify() {
        for (String name : NAMES) {
            List<byte[]> possible = versions.get(name);
            byte[] found = read(name);
            assertAmong(possible.subList(changed.contains(name) ? 1 : 0, possible.size()), name, found);
            versions.put(name, new ArrayList<>(List.of(found)));
        }
        changed.clear();
    }

    private static void assertAmong(List<byte[]> possible, String name, byte[] found) {
        assertThat(possible.stream().anyMatch(bytes -> Arrays.equals(bytes, found)))
                .as("%s holds what was promised", name)
                .isTrue();
    }

    /** With the faults over, upkeep restores every fragment, the disks alone tell all, and no slot has leaked. */
    private void finish() {
        subject.clock.sleep(Duration.ofSeconds(1));
        for (int number : badDisks) {
            FaultyDisks.Disk disk = disks.disk(number);
            disk.lieChance = 0;
            disk.failsWrites = false;
            disk.writeProtected = false;
            disk.slowness = 1;
            disk.recover();
        }
        subject.clock.sleep(Duration.ofSeconds(10));
        subject.reopen();
        subject.tend(Task.REBUILD);
        if (upgrades) {
            subject.upgrade();
            assertThat(subject.array.titles().withoutPiecesAfter(-1)).isEmpty();
        }
        subject.tend(Task.SCRUB);
        Progress second = subject.tend(Task.SCRUB);
        assertThat(second.damage()).isEmpty();
        assertThat(second.get(Progress.Count.FRAGMENTS_UNCHECKED)).isZero();
        assertThat(subject.array.health().state())
                .as(() -> new Advice(subject.array, subject.array.standing(), subject.array.health())
                        .lines()
                        .toString())
                .isEqualTo(ArrayStatus.State.HEALTHY);
        subject.assertNoLeak();
        importFromDisks();
        verify();
        // A bad sector just past the end of a journal holds its disk up for a while.
        subject.clock.sleep(Duration.ofSeconds(20));
        assertThat(subject.array.health().casualties()).isEmpty();
        subject.assertNoLeak();
    }
}
