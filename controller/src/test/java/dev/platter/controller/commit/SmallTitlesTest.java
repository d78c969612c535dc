package dev.platter.controller.commit;

import static dev.platter.controller.commit.JournalChecks.assertJournalsHoldTheCatalog;
import static org.assertj.core.api.Assertions.assertThat;

import dev.platter.controller.array.Advice;
import dev.platter.controller.coding.StoredBlock;
import dev.platter.controller.namespace.StoredTitle;
import dev.platter.controller.plugin.Placer;
import dev.platter.controller.store.ArrayStatus;
import dev.platter.controller.store.Attributes;
import dev.platter.controller.store.NewTitle;
import dev.platter.controller.store.SmallTitle;
import dev.platter.controller.store.Task;
import dev.platter.controller.testing.Fakes;
import dev.platter.controller.testing.FaultyDisks;
import dev.platter.controller.testing.InMemory;
import dev.platter.controller.testing.SimulatedArray;
import dev.platter.controller.testing.TestArrays;
import dev.platter.devices.label.Format;
import dev.platter.devices.testing.Images;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Batches, and what many small titles do to journals and free room. All times are simulated. */
class SmallTitlesTest {
    private static final int DISKS = 6;
    private static final byte[] FILM = Images.randomBytes(12 * TestArrays.BLOCK_BYTES + 5, 2);
    private static final Placer COPIES = Fakes.placer(1, 2);

    @TempDir(factory = InMemory.class)
    static Path folder;

    private static SimulatedArray.Template template;

    private final SimulatedArray subject = new SimulatedArray(template, folder.resolve("array"), 1);
    private final FaultyDisks disks = subject.disks;

    @BeforeAll
    static void create() {
        template = SimulatedArray.Template.create(folder.resolve("template"), DISKS, 48, Format.TWO);
    }

    private static List<SmallTitle> batch(int first, int count, String padding) {
        return IntStream.range(first, first + count)
                .mapToObj(number -> TestArrays.small(
                        "f/" + number + padding, Images.randomBytes(1 + number % 4000, number), Attributes.NONE))
                .toList();
    }

    @Test
    void aBatchCostsEachDiskAFewWritesAndFlushes() {
        subject.run(() -> {
            long before = disks.sum(disk -> disk.flushes);
            long catalogBefore = subject.array.commits().catalogSyncs();

            assertThat(subject.clock.time(() -> assertThat(subject.putAll(batch(0, 1000, ""), COPIES))
                            .isTrue()))
                    .isLessThan(Duration.ofMillis(200));

            assertThat(disks.sum(disk -> disk.flushes) - before).isEqualTo(DISKS + 2);
            assertThat(subject.array.commits().catalogSyncs() - catalogBefore).isEqualTo(2);
            assertThat(subject.get("f/777")).isEqualTo(Images.randomBytes(778, 777));
            assertThat(TestArrays.usedBytes(subject.array)).isEqualTo(1000 * 2 * 4096);
            assertJournalsHoldTheCatalog(subject);
        });
    }

    @Test
    void aJournalGrowsAmongTheSlotsIsFoundThereAndGivesThemBack() {
        subject.run(() -> {
            IntStream.range(0, 6).forEach(round -> subject.putAll(batch(1000 * round, 1000, "x".repeat(1000)), COPIES));
            assertJournalsHoldTheCatalog(subject);
            assertThat(subject.array.catalog().disks().journalEnd(0).lengthBytes())
                    .as("a third of the names, past the fixed area")
                    .isBetween(2L << 20, 4L << 20);
            subject.assertNoLeak();

            subject.importFrom(disks.names().subList(1, DISKS));
            assertThat(subject.array.titles().all()).hasSize(6000);
            subject.importFrom(disks.names());
            assertThat(subject.get("f/5999" + "x".repeat(1000))).isEqualTo(Images.randomBytes(2000, 5999));
            subject.assertNoLeak();

            subject.array
                    .commits()
                    .titles()
                    .removeAll(subject.array.titles().all().stream()
                            .map(StoredTitle::name)
                            .toList());
            subject.reopen();
            assertThat(TestArrays.usedBytes(subject.array)).isZero();
        });
    }

    @Test
    void titlesWhoseDisksWereAllAwayAtAnImportComeBackWithThem() {
        subject.run(() -> {
            subject.putAll(batch(0, 60, ""), Fakes.placer(1, 1));
            subject.importFrom(disks.names().subList(1, DISKS));
            List<String> away = batch(0, 60, "").stream()
                    .map(each -> each.title().name())
                    .filter(name -> subject.array.titles().find(name).isEmpty())
                    .toList();
            subject.tend(Task.REBUILD);
            assertThat(subject.array.health().state()).isEqualTo(ArrayStatus.State.DAMAGED);
            assertThat(new Advice(subject.array, subject.array.standing(), subject.array.health()).lines())
                    .anyMatch(line -> line.startsWith(away.size() + " titles lie only"));
            subject.put(away.getFirst(), FILM, COPIES);

            subject.importFrom(disks.names());

            assertThat(subject.array.titles().all()).hasSize(60);
            assertThat(subject.get(away.getFirst())).isEqualTo(FILM);
            assertThat(subject.array.health().state()).isEqualTo(ArrayStatus.State.HEALTHY);
            subject.assertNoLeak();
        });
    }

    @Test
    void anArrayFullOfSmallHolesTakesALargeTitleAndKeepsItThroughARebuild() {
        subject.run(() -> {
            byte[] filler = Images.randomBytes(60_000, 1);
            for (int round = 0; round < 20; round++) {
                String folderName = round + "/";
                subject.putAll(
                        IntStream.range(0, 100)
                                .mapToObj(number -> TestArrays.small(folderName + number, filler, Attributes.NONE))
                                .toList(),
                        COPIES);
            }
            subject.array
                    .commits()
                    .titles()
                    .removeAll(subject.array.titles().all().stream()
                            .filter(title -> title.id() % 3 == 0)
                            .map(StoredTitle::name)
                            .toList());
            byte[] large = Images.randomBytes(20 << 20, 2);

            StoredTitle title = subject.put(
                    new NewTitle("large", large.length, 0, false, null, 8 << 20, Attributes.NONE),
                    large,
                    Fakes.placer(2, 3));

            assertThat(TestArrays.blocks(subject.array, title).getFirst().slots())
                    .anyMatch(slot -> slot.runs().size() > 1);
            subject.importFrom(disks.names().stream()
                    .filter(name -> !name.equals("disk-"
                            + TestArrays.blocks(subject.array, title)
                                    .getFirst()
                                    .slots()
                                    .getFirst()
                                    .disk() + ".img"))
                    .toList());
            assertThat(subject.get("large")).isEqualTo(large);
            subject.array
                    .commits()
                    .titles()
                    .removeAll(subject.array.titles().all().stream()
                            .filter(each -> each.id() % 3 == 1 && each.id() != title.id())
                            .map(StoredTitle::name)
                            .toList());
            subject.tend(Task.REBUILD);
            assertThat(subject.array.health().casualties()).isEmpty();
            assertThat(TestArrays.blocks(subject.array, title)).allMatch(StoredBlock::hasPieceSums);
            assertThat(subject.get("large")).isEqualTo(large);
        });
    }
}
