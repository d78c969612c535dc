package dev.platter.controller.array;

import static org.assertj.core.api.Assertions.assertThat;

import dev.platter.controller.coding.StoredBlock;
import dev.platter.controller.content.Damage;
import dev.platter.controller.namespace.StoredTitle;
import dev.platter.controller.store.ArrayStatus;
import dev.platter.controller.testing.Fakes;
import dev.platter.controller.testing.InMemory;
import dev.platter.controller.testing.SimulatedArray;
import dev.platter.controller.testing.TestArrays;
import dev.platter.devices.label.Format;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CasualtySearchTest {
    private static final int DISKS = 5;

    @TempDir(factory = InMemory.class)
    Path folder;

    /** Counts every block of every title. */
    private static List<ArrayStatus.Casualty> byBruteForce(DiskArray array, Set<Integer> away) {
        List<ArrayStatus.Casualty> casualties = new ArrayList<>();
        for (StoredTitle title : array.titles().all()) {
            long degraded = 0;
            long lost = 0;
            for (StoredBlock block : TestArrays.blocks(array, title)) {
                long live = block.slots().stream()
                        .filter(slot -> !away.contains(slot.disk()))
                        .count();
                boolean gone = live < block.need() || new Damage(array.catalog()).isLost(block);
                lost += gone ? 1 : 0;
                degraded += !gone && live < block.fragmentCount() ? 1 : 0;
            }
            if (degraded + lost > 0) {
                casualties.add(new ArrayStatus.Casualty(title.name(), degraded, lost));
            }
        }
        return casualties;
    }

    private static void assertAgreesForEverySetOfDisks(DiskArray array) {
        for (long bits = 0; bits < 1 << DISKS; bits++) {
            Set<Integer> away =
                    BitSet.valueOf(new long[] {bits}).stream().boxed().collect(Collectors.toSet());
            List<ArrayStatus.Casualty> expected = byBruteForce(array, away);
            CasualtySearch all = new CasualtySearch(array.catalog(), away);
            CasualtySearch some = new CasualtySearch(array.catalog(), away);

            assertThat(all.run(true)).isTrue();
            assertThat(all.casualties()).isEqualTo(expected);
            boolean complete = some.run(false);
            assertThat(expected).containsAll(some.casualties());
            assertThat(some.casualties())
                    .containsAll(expected.stream()
                            .filter(each -> complete || each.lostBlocks() > 0)
                            .toList());
        }
    }

    @Test
    void itAgreesWithACountOfAllBlocksAndListsEveryTitleThatLostOne() {
        SimulatedArray subject = new SimulatedArray(
                SimulatedArray.Template.create(folder.resolve("template"), DISKS, 32, Format.NEWEST),
                folder.resolve("array"),
                1);
        Random random = new Random(1);
        subject.run(() -> {
            for (int number = 0; number < 260; number++) {
                int need = 1 + random.nextInt(2);
                int spare = number % 20 == 0 ? 0 : need == 1 ? 1 + random.nextInt(2) : 1;
                subject.put(
                        "t" + number,
                        new byte[random.nextInt(3 * TestArrays.BLOCK_BYTES)],
                        Fakes.placer(need, need + spare));
            }
            StoredBlock spoilt = TestArrays.blocks(
                            subject.array, subject.array.titles().require("t259"))
                    .getFirst();
            subject.array.commits().runLazily(catalog -> new Damage(catalog).setLost(spoilt, true));
            assertAgreesForEverySetOfDisks(subject.array);
            assertThat(new CasualtySearch(subject.array.catalog(), Set.of(0)).run(false))
                    .as("a list of all at risk")
                    .isFalse();

            subject.importFrom(subject.disks.names().subList(1, DISKS));
            assertAgreesForEverySetOfDisks(subject.array);
        });
    }
}
