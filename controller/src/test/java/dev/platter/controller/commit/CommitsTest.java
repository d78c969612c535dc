package dev.platter.controller.commit;

import static dev.platter.controller.commit.JournalChecks.assertJournalsHoldTheCatalog;
import static dev.platter.controller.testing.TestArrays.BLOCK_BYTES;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.platter.controller.catalog.Catalog;
import dev.platter.controller.catalog.JournalEnd;
import dev.platter.controller.disks.Member;
import dev.platter.controller.namespace.TitleKind;
import dev.platter.controller.plugin.Placer;
import dev.platter.controller.repair.Progress;
import dev.platter.controller.store.Task;
import dev.platter.controller.testing.Fakes;
import dev.platter.controller.testing.FaultyDisks;
import dev.platter.controller.testing.InMemory;
import dev.platter.controller.testing.SeededClock;
import dev.platter.controller.testing.SimulatedArray;
import dev.platter.controller.testing.TestArrays;
import dev.platter.devices.Parallel;
import dev.platter.devices.PlatterException;
import dev.platter.devices.label.Format;
import dev.platter.devices.testing.Images;
import java.nio.file.Path;
import java.time.Duration;
import java.util.EnumMap;
import java.util.Map;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** All times are simulated. */
class CommitsTest {
    private static final int DISKS = 6;
    private static final Duration PROMPTLY = Duration.ofSeconds(3);
    private static final byte[] SMALL = Images.randomBytes(100, 1);
    private static final byte[] FILM = Images.randomBytes(12 * BLOCK_BYTES + 5, 2);
    private static final Placer COPIES = Fakes.placer(1, 2);

    @TempDir(factory = InMemory.class)
    static Path folder;

    private static final Map<Format, SimulatedArray.Template> TEMPLATES = new EnumMap<>(Format.class);

    private SimulatedArray subject;
    private FaultyDisks disks;
    private SeededClock clock;

    @BeforeAll
    static void create() {
        for (Format format : Format.values()) {
            TEMPLATES.put(
                    format, SimulatedArray.Template.create(folder.resolve("template-" + format), DISKS, 48, format));
        }
    }

    @BeforeEach
    void useTheNewestFormat() {
        use(Format.NEWEST);
    }

    private void use(Format format) {
        subject = new SimulatedArray(TEMPLATES.get(format), folder.resolve("array"), 1);
        disks = subject.disks;
        clock = subject.clock;
    }

    private long flushes() {
        return disks.sum(disk -> disk.flushes);
    }

    private JournalEnd journalEnd(int disk) {
        return subject.array.catalog().disks().journalEnd(disk);
    }

    private void atOnce(int count, IntConsumer work) {
        IntStream.range(0, count)
                .mapToObj(number -> clock.startThread("client", () -> {
                    work.accept(number);
                    return true;
                }))
                .toList()
                .forEach(Parallel::await);
    }

    @Test
    void aSmallPutWaitsForItsTwoDisksAloneAndTheRestFollow() {
        subject.run(() -> {
            long before = flushes();
            long catalogBefore = subject.array.commits().catalogSyncs();
            subject.put("a", SMALL, COPIES);

            assertThat(flushes() - before).isEqualTo(4);
            assertThat(subject.array.commits().catalogSyncs() - catalogBefore).isEqualTo(2);
            assertJournalsHoldTheCatalog(subject);
            assertThat(flushes() - before).isEqualTo(4 + DISKS - 2);
        });
    }

    @Test
    void changesThatComeTogetherShareTheirFlushes() {
        subject.run(() -> {
            atOnce(200, number -> subject.put("t" + number, SMALL, COPIES));
            long before = flushes() + subject.array.commits().catalogSyncs();
            atOnce(200, number -> TestArrays.remove(subject.array, "t" + number));

            assertThat(flushes() + subject.array.commits().catalogSyncs() - before)
                    .isLessThan(100);
            subject.assertNoLeak();
        });
    }

    @Test
    void aRefusedChangeLeavesTheRestOfItsGroupAlone() {
        subject.run(() -> {
            atOnce(
                    20,
                    number -> catchThrowable(() -> subject.array.commits().runDurably(catalog -> {
                        catalog.setSetting("key " + number, "set");
                        if (number % 2 == 1) {
                            throw new PlatterException("refused");
                        }
                    })));

            IntStream.range(0, 20)
                    .forEach(number -> assertThat(subject.array
                                    .catalog()
                                    .setting("key " + number)
                                    .isPresent())
                            .isEqualTo(number % 2 == 0));
        });
    }

    @Test
    void aTitleWithThreeCopiesIsWitnessedByThreeDisks() {
        subject.run(() -> {
            subject.put("a", SMALL, Fakes.placer(1, 3));
            long commit = subject.array.catalog().lastCommit();

            assertThat(IntStream.range(0, DISKS).filter(disk -> journalEnd(disk).commit() == commit))
                    .hasSize(3);
        });
    }

    /** The hang comes at each command in turn: the data, the claim, the flush, and the name. */
    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9})
    void changesGoOnWheneverADiskHangs(int commandsBefore) {
        subject.run(() -> {
            subject.put("old", FILM, COPIES);
            clock.sleep(Duration.ofSeconds(2));
            disks.disk(0).hangAfter(commandsBefore);

            assertThat(clock.time(() -> subject.put("new", FILM, COPIES))).isLessThan(PROMPTLY);
            assertThat(clock.time(() -> TestArrays.remove(subject.array, "old")))
                    .isLessThan(PROMPTLY);
            assertThat(clock.time(() -> subject.put("newer", FILM, COPIES))).isLessThan(PROMPTLY);
            clock.sleep(Duration.ofSeconds(4));
            assertThat(disks.disk(0).isHung()).isTrue();
            assertThat(clock.time(() -> subject.tend(Task.REBUILD)))
                    .as("with the time for a spin-up")
                    .isLessThan(PROMPTLY.plusSeconds(30));
            assertThat(subject.array.health().casualties()).isEmpty();
            assertThat(clock.time(subject::reopen)).isLessThan(PROMPTLY);
            assertThat(subject.get("new")).isEqualTo(FILM);

            disks.disk(0).recover();
            clock.sleep(Duration.ofSeconds(5));
            assertJournalsHoldTheCatalog(subject);
            subject.assertNoLeak();
        });
    }

    @Test
    void disksThatAllPauseTogetherAreWaitedFor() {
        subject.run(() -> {
            for (int disk = 0; disk < DISKS; disk++) {
                disks.disk(disk).hangAfter(0);
                clock.schedule(clock.nowNanos() + 12_000_000_000L, disks.disk(disk)::recover);
            }
            subject.reopen();

            assertThat(subject.array.members()).allMatch(Member::isLive);
        });
    }

    @Test
    void aDiskThatSleepsThroughTheOpeningJoinsInAndIsScrubbed() {
        subject.run(() -> {
            subject.put("a", Images.randomBytes(20 * BLOCK_BYTES, 3), COPIES);
            subject.close();
            disks.disk(0).hangAfter(0);
            clock.schedule(clock.nowNanos() + 12_000_000_000L, disks.disk(0)::recover);

            assertThat(clock.time(subject::reopen)).isLessThan(PROMPTLY);
            assertThat(subject.tend(Task.SCRUB).get(Progress.Count.BYTES_READ)).isEqualTo(2 * 20 * BLOCK_BYTES);
        });
    }

    @Test
    void aLateDiskGoesOnFromWhereItStoppedEvenAfterARestart() {
        subject.run(() -> {
            subject.put("a", FILM, COPIES);
            subject.reopen();
            JournalEnd stopped = journalEnd(0);
            disks.disk(0).dead = true;
            atOnce(30, number -> subject.put("t" + number, SMALL, COPIES));
            subject.tend(Task.REBUILD);
            subject.close();
            disks.disk(0).dead = false;
            long writtenBytes = disks.disk(0).bytesWritten;
            subject.reopen();

            assertJournalsHoldTheCatalog(subject);
            assertThat(journalEnd(0).area()).isEqualTo(stopped.area());
            assertThat(disks.disk(0).bytesWritten - writtenBytes)
                    .as("a probe and a frame")
                    .isEqualTo(2 * FaultyDisks.PAGE);
            subject.assertNoLeak();
        });
    }

    @ParameterizedTest
    @EnumSource(Format.class)
    void aSnapshotOfManyFramesIsExactThoughChangesGoOn(Format format) {
        use(format);
        subject.run(() -> {
            atOnce(2200, number -> subject.put(number + "x".repeat(230), new byte[0], COPIES));
            int area = journalEnd(0).area();
            IntStream.range(0, DISKS).forEach(disk -> disks.disk(disk).slowness = 10);
            atOnce(4, client -> {
                for (int round = 0; round < 400 && journalEnd(0).area() == area; round++) {
                    int number = 4 * round + client;
                    assertThat(clock.time(() -> subject.put("t" + number % 7, SMALL, COPIES)))
                            .isLessThan(Duration.ofSeconds(2));
                    TestArrays.remove(subject.array, number + "x".repeat(230));
                }
            });

            assertThat(journalEnd(0).area()).isNotEqualTo(area);
            assertJournalsHoldTheCatalog(subject);
        });
    }

    @Test
    void aScrubRewritesOnlyAJournalThatIsDamaged() {
        subject.run(() -> {
            subject.put("naïve 'name'", FILM, Fakes.placer(2, 3));
            subject.reopen();
            int area = journalEnd(0).area();
            disks.disk(3)
                    .flipBit(subject.array.members().get(3).entry().geometry().journalStartByte(area) + 30);
            subject.tend(Task.SCRUB);

            assertThat(IntStream.range(0, DISKS).filter(disk -> journalEnd(disk).area() != area))
                    .containsExactly(3);
            assertJournalsHoldTheCatalog(subject);
        });
    }

    @Test
    void aRemovalThatNoJournalTookFreesItsSlotsOnceOneDoes() {
        subject.run(() -> {
            subject.put("a", FILM, COPIES);
            IntStream.range(0, DISKS).forEach(disk -> disks.disk(disk).dead = true);
            assertThatThrownBy(() -> TestArrays.remove(subject.array, "a")).isInstanceOf(PlatterException.class);
            assertThat(TestArrays.usedBytes(subject.array))
                    .as("while journals may still name it")
                    .isPositive();

            IntStream.range(0, DISKS).forEach(disk -> disks.disk(disk).dead = false);
            clock.sleep(Duration.ofSeconds(5));
            subject.put("b", new byte[0], COPIES);
            clock.sleep(Duration.ofSeconds(1));
            assertThat(TestArrays.usedBytes(subject.array)).isZero();
        });
    }

    @Test
    void aRebuildOfManySmallTitlesIsOneBatch() {
        subject.run(() -> {
            atOnce(600, number -> subject.put("t" + number, SMALL, COPIES));
            subject.close();
            disks.disk(0).dead = true;
            subject.reopen();
            long commit = subject.array.catalog().lastCommit();
            long before = flushes();

            assertThat(subject.tend(Task.REBUILD).get(Progress.Count.FRAGMENTS_MOVED))
                    .isGreaterThan(150);
            assertThat(subject.array.catalog().lastCommit() - commit).isEqualTo(2);
            assertThat(flushes() - before).isEqualTo(2 * (DISKS - 1));
        });
    }

    @Test
    void whatAReleaseWithoutTheLogLeftIsTakenOver() {
        use(Format.ONE);
        subject.run(() -> {
            subject.put("kept", FILM, COPIES);
            subject.put("pending", FILM, COPIES);
            subject.put("removed", FILM, COPIES);
            subject.close();
            try (Catalog catalog = Catalog.openForWriting(subject.directory)) {
                catalog.database()
                        .script(
                                "UPDATE titles SET state = name WHERE name <> 'kept'; UPDATE array SET last_commit = last_commit + 2");
            }
            subject.reopen();

            assertThat(subject.array.titles().kinds())
                    .singleElement()
                    .extracting(TitleKind::titles)
                    .isEqualTo(1L);
            subject.assertNoLeak();
            assertJournalsHoldTheCatalog(subject);
        });
    }
}
