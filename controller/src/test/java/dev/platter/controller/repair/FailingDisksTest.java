package dev.platter.controller.repair;

import static org.assertj.core.api.Assertions.assertThat;

import dev.platter.controller.array.Advice;
import dev.platter.controller.coding.Slot;
import dev.platter.controller.commit.JournalChecks;
import dev.platter.controller.disks.Member;
import dev.platter.controller.plugin.Placer;
import dev.platter.controller.store.ArrayStatus;
import dev.platter.controller.store.DiskErrors;
import dev.platter.controller.store.NewTitle;
import dev.platter.controller.store.Task;
import dev.platter.controller.store.TaskRequest;
import dev.platter.controller.testing.Fakes;
import dev.platter.controller.testing.FaultyDisks;
import dev.platter.controller.testing.InMemory;
import dev.platter.controller.testing.SeededClock;
import dev.platter.controller.testing.SimulatedArray;
import dev.platter.controller.testing.TestArrays;
import dev.platter.devices.label.Format;
import dev.platter.devices.label.Geometry;
import dev.platter.devices.testing.Images;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Each way in which a real drive fails, by itself. All times are simulated. */
class FailingDisksTest {
    private static final int DISKS = 4;
    private static final byte[] FILM = Images.randomBytes(40 * TestArrays.BLOCK_BYTES, 1);
    private static final Placer COPIES = Fakes.placer(1, 2);

    @TempDir(factory = InMemory.class)
    static Path folder;

    private static SimulatedArray.Template template;

    private SimulatedArray subject;
    private FaultyDisks disks;
    private SeededClock clock;

    @BeforeAll
    static void create() {
        template = SimulatedArray.Template.create(folder.resolve("template"), DISKS, 32, Format.NEWEST);
    }

    private void withFilm(Runnable test) {
        subject = new SimulatedArray(template, folder.resolve("array"), 1);
        disks = subject.disks;
        clock = subject.clock;
        subject.run(() -> {
            subject.put("film", FILM, COPIES);
            sleep(3);
            test.run();
        });
    }

    private void sleep(int seconds) {
        clock.sleep(Duration.ofSeconds(seconds));
    }

    private Member member(int disk) {
        return subject.array.members().get(disk);
    }

    private DiskErrors errors(int disk) {
        return member(disk).drive().condition().errors().get();
    }

    private ArrayStatus.State state() {
        return subject.array.health().state();
    }

    private List<String> advice() {
        return new Advice(subject.array, subject.array.standing(), subject.array.health()).lines();
    }

    private List<Slot> slotsOn(int disk, String title) {
        return TestArrays.blocks(subject.array, subject.array.titles().require(title)).stream()
                .flatMap(block -> block.slots().stream())
                .filter(slot -> slot.disk() == disk)
                .toList();
    }

    private void spoil(int disk, int fragments) {
        slotsOn(disk, "film").stream()
                .limit(fragments)
                .forEach(slot -> disks.disk(disk).badPages.add(slot.offsetBytes() / FaultyDisks.PAGE));
    }

    @Test
    void aSectorThatFailsLateIsRewrittenWithoutBeingReadAgain() {
        withFilm(() -> {
            spoil(1, 1);
            for (int round = 0; round < 20 && member(1).isLive(); round++) {
                assertThat(clock.time(() -> assertThat(subject.get("film")).isEqualTo(FILM)))
                        .isLessThan(Duration.ofSeconds(2));
            }
            sleep(7);

            assertThat(subject.damage).hasSize(1);
            assertThat(clock.time(() -> subject.tend(context -> Scrub.repair(context, subject.damage.getFirst()))))
                    .isLessThan(Duration.ofSeconds(2));
            assertThat(disks.disk(1).badPages).isEmpty();
            subject.reopen();
            assertThat(errors(1).readErrors()).isEqualTo(1);
        });
    }

    @Test
    void aScrubWaitsForRetriesAndChecksEverything() {
        withFilm(() -> {
            spoil(1, 3);
            Progress scrub = subject.tend(Task.SCRUB);

            assertThat(scrub.damage()).singleElement().matches(damage -> damage.disk() == 1 && damage.fragments() == 3);
            assertThat(scrub.get(Progress.Count.BYTES_READ)).isEqualTo(2L * FILM.length);
            assertThat(scrub.get(Progress.Count.FRAGMENTS_UNCHECKED)).isZero();
            assertThat(disks.disk(1).badPages).isEmpty();
            assertThat(subject.array.catalog().scrubbedAt()).isPresent();
        });
    }

    @Test
    void aScrubRenewsALabelAndAJournalWithBadSectors() {
        withFilm(() -> {
            int area = subject.array.catalog().disks().journalEnd(2).area();
            disks.disk(1).badPages.add(Geometry.FRONT_SUPERBLOCK_BYTE / FaultyDisks.PAGE);
            disks.disk(2).badPages.add(member(2).entry().geometry().journalStartByte(area) / FaultyDisks.PAGE);

            assertThat(subject.tend(Task.SCRUB).get(Progress.Count.LABELS_HEALED))
                    .isEqualTo(1);
            assertThat(disks.disk(1).badPages).isEmpty();
            assertThat(subject.array.catalog().disks().journalEnd(2).area()).isNotEqualTo(area);
        });
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aScrubCountsWhatItCouldNotCheck(boolean hangs) {
        withFilm(() -> {
            disks.disk(1).dead = !hangs;
            disks.disk(1).hangAfter(hangs ? 8 : Long.MAX_VALUE);

            assertThat(subject.tend(Task.SCRUB).get(Progress.Count.FRAGMENTS_UNCHECKED))
                    .isBetween(slotsOn(1, "film").size() - 8L, (long)
                            slotsOn(1, "film").size());
            assertThat(subject.array.catalog().scrubbedAt()).isEmpty();
            assertThat(advice()).anyMatch(line -> line.contains("has failed")).noneMatch(line -> line.contains("path"));
        });
    }

    @Test
    void aDiskThatFailsWritesIsStillReadAndIsReportedUntilItTakesThemAgain() {
        withFilm(() -> {
            disks.disk(1).failsWrites = true;
            IntStream.range(0, 6).forEach(number -> {
                subject.put("t" + number, FILM, COPIES);
                sleep(10);
            });
            subject.reopen();
            long readBytes = disks.disk(1).bytesRead;

            assertThat(subject.get("film")).isEqualTo(FILM);
            assertThat(disks.disk(1).bytesRead - readBytes).isGreaterThan(FILM.length / 8);
            assertThat(slotsOn(1, "t0")).isEmpty();
            assertThat(errors(1).writeErrors()).isPositive();
            assertThat(state()).isEqualTo(ArrayStatus.State.DEGRADED);
            assertThat(advice()).singleElement().asString().contains("not written to", "array remove");

            disks.disk(1).failsWrites = false;
            sleep(3);
            assertThat(state()).isEqualTo(ArrayStatus.State.HEALTHY);
            JournalChecks.assertJournalsHoldTheCatalog(subject);
        });
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aWriteProtectedDiskIsDoneWithoutAndCanBeRemovedOrClaimedLater(boolean removes) {
        withFilm(() -> {
            subject.close();
            disks.disk(1).writeProtected = true;
            subject.reopen();
            subject.put("new", FILM, COPIES);
            assertThat(state()).isEqualTo(ArrayStatus.State.DEGRADED);

            if (removes) {
                subject.tend(new TaskRequest.RemoveDisk("1"));
            } else {
                disks.disk(1).writeProtected = false;
                sleep(4);
            }

            assertThat(state()).isEqualTo(ArrayStatus.State.HEALTHY);
            assertThat(subject.get("film")).isEqualTo(FILM);
            subject.assertNoLeak();
        });
    }

    /** What the disk had in its cache is gone, and after a reset nothing but its new name shows that. */
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void anUploadOutlivesADiskThatDiesOrIsReset(boolean comesBack) {
        withFilm(() -> {
            InputStream pausing = new ByteArrayInputStream(FILM) {
                private boolean paused;

                @Override
                public int read(byte[] into, int offset, int length) {
                    if (!paused && pos >= FILM.length / 2) {
                        paused = true;
                        sleep(1);
                        disks.disk(1).reset(Duration.ofSeconds(comesBack ? 1 : 1000));
                        sleep(comesBack ? 6 : 0);
                    }
                    return super.read(into, offset, length);
                }
            };
            subject.put(new NewTitle("new", FILM.length, 0, true), pausing, COPIES);
            subject.put("next", FILM, COPIES);

            assertThat(member(1).isWritable()).isEqualTo(comesBack);
            assertThat(subject.tend(Task.SCRUB).damage()).isEmpty();
            assertThat(subject.array.health().casualties())
                    .extracting(ArrayStatus.Casualty::name)
                    .isSubsetOf("film");
            assertThat(subject.get("new")).isEqualTo(FILM);
        });
    }

    @Test
    void aDiskThatAppearsLaterUnderAnotherNameIsFound() {
        withFilm(() -> {
            subject.close();
            disks.disk(1).reset(Duration.ofSeconds(100));
            subject.reopen();
            subject.put("meanwhile", FILM, COPIES);
            assertThat(state()).isEqualTo(ArrayStatus.State.DEGRADED);

            sleep(104);
            assertThat(state()).isEqualTo(ArrayStatus.State.HEALTHY);
            JournalChecks.assertJournalsHoldTheCatalog(subject);
            subject.reopen();
            assertThat(member(1).entry().path()).hasFileName("disk-1-1.img");
        });
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4})
    void idleDisksAreLeftToSleepAndWakeTogetherWithoutFault(int sleepers) {
        withFilm(() -> {
            byte[] small = Images.randomBytes(100, 2);
            IntStream.range(0, 8).forEach(number -> subject.put("small" + number, small, COPIES));
            sleep(3);
            long commands = disks.sum(disk -> disk.commands);
            sleep(600);
            assertThat(disks.sum(disk -> disk.commands)).isEqualTo(commands);
            IntStream.range(0, sleepers).forEach(disk -> disks.disk(disk).asleep = true);

            CompletableFuture<Duration> reading = clock.startThread(
                    "client",
                    () -> clock.time(() -> {
                        IntStream.range(0, 8)
                                .forEach(number -> assertThat(subject.get("small" + number))
                                        .isEqualTo(small));
                        assertThat(subject.get("film")).isEqualTo(FILM);
                    }));
            for (int poll = 0; poll < 200; poll++) {
                clock.sleep(Duration.ofMillis(100));
                assertThat(state()).isEqualTo(ArrayStatus.State.HEALTHY);
                assertThat(advice()).isEmpty();
            }

            assertThat(reading.join()).isLessThan(Duration.ofSeconds(14));
            assertThat(subject.array.members())
                    .allMatch(
                            member -> member.isLive() && errors(member.number()).equals(DiskErrors.NONE));
        });
    }

    @Test
    void aDiskThatHangsWhenIdleCountsAsStalledOnceNoSpinUpExplainsIt() {
        withFilm(() -> {
            disks.disk(1).hangAfter(0);
            subject.get("film");
            assertThat(member(1).drive().condition().isWaking()).isTrue();
            sleep(32);
            assertThat(state()).isEqualTo(ArrayStatus.State.DEGRADED);
            assertThat(errors(1).stalls()).isEqualTo(1);
        });
    }

    @Test
    void theTenthShortStallCostsWhatTheFirstDid() {
        withFilm(() -> {
            for (int stall = 1; stall <= 10; stall++) {
                subject.get("film");
                disks.disk(1).hangAfter(0);
                subject.get("film");
                disks.disk(1).recover();
                sleep(1);
                assertThat(member(1).isLive()).as("after stall %d", stall).isTrue();
                assertThat(errors(1).stalls()).isEqualTo(stall);
                sleep(2);
            }
        });
    }

    @Test
    void aDiskThatRelapsesAtOnceIsKeptOutEverLonger() {
        withFilm(() -> {
            for (long endNanos = clock.nowNanos() + 120_000_000_000L;
                    clock.nowNanos() < endNanos;
                    clock.sleep(Duration.ofMillis(100))) {
                member(1).noteLate();
            }
            assertThat(errors(1).stalls()).isBetween(5L, 12L);
        });
    }

    @Test
    void aDiskThatIsTakenAsHungHasStalledOnce() {
        withFilm(() -> {
            member(1).drive().condition().noteLateAtOpening();
            IntStream.of(1, 1, 2, 2)
                    .forEach(disk -> member(disk).drive().condition().noteHung());

            assertThat(errors(1).stalls()).isEqualTo(1);
            assertThat(errors(2).stalls()).isEqualTo(1);
        });
    }

    @Test
    void aDiskThatIsDeadAtOpeningKeepsAReadError() {
        withFilm(() -> {
            subject.close();
            disks.disk(1).dead = true;
            subject.reopen();
            subject.close();
            disks.disk(1).dead = false;
            subject.reopen();

            assertThat(errors(1).readErrors()).isEqualTo(1);
            assertThat(advice()).singleElement().asString().contains("1 read error", "array scrub");
        });
    }
}
