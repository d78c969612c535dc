package dev.platter.controller.repair;

import static dev.platter.controller.testing.TestArrays.BLOCK_BYTES;
import static dev.platter.controller.testing.TestArrays.blocks;
import static dev.platter.controller.testing.TestArrays.get;
import static dev.platter.controller.testing.TestArrays.put;
import static dev.platter.controller.testing.TestArrays.tend;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.platter.controller.array.ArrayImport;
import dev.platter.controller.array.DiskArray;
import dev.platter.controller.catalog.DiskState;
import dev.platter.controller.catalog.DiskUse;
import dev.platter.controller.coding.Slot;
import dev.platter.controller.coding.StoredBlock;
import dev.platter.controller.disks.NewArray;
import dev.platter.controller.disks.OpenDisk;
import dev.platter.controller.namespace.StoredTitle;
import dev.platter.controller.store.ArrayStatus;
import dev.platter.controller.store.Task;
import dev.platter.controller.testing.TestArrays;
import dev.platter.devices.io.Access;
import dev.platter.devices.testing.Images;
import dev.platter.devices.testing.Tools;
import dev.platter.devices.units.Units;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class UpkeepTest {
    private static final byte[] BYTES = Images.randomBytes(300 * BLOCK_BYTES - 5, 1);

    @TempDir
    Path folder;

    private Path directory;

    @BeforeEach
    void create() {
        directory = TestArrays.create(folder.resolve("array"), 4, 24);
        try (DiskArray array = writer()) {
            put(array, "film", BYTES, 1, 2);
        }
    }

    private DiskArray writer() {
        return DiskArray.open(directory, Access.EXCLUSIVE);
    }

    private Path image(int disk) {
        return directory.resolve("disk-" + disk + ".img");
    }

    private static List<Long> fragments(DiskArray array) {
        return array.catalog().disks().use().stream().map(DiskUse::fragments).toList();
    }

    @Test
    void aRebuildReadsOneDisksWorthAndTheDiskMayReturnEmpty() throws IOException {
        Files.move(image(1), folder.resolve("away.img"));
        try (DiskArray array = writer()) {
            long heldBytes = array.catalog().disks().use().get(1).usedBytes();
            assertThat(tend(array, Task.REBUILD, "").get(Progress.Count.BYTES_READ))
                    .isEqualTo(heldBytes);
            assertThat(array.health().state()).isEqualTo(ArrayStatus.State.HEALTHY);
            array.adopt(folder.resolve("away.img"), _ -> {});
            assertThat(fragments(array).get(1)).isZero();
        }
        Files.delete(image(2));
        try (DiskArray array = writer()) {
            assertThat(get(array, "film")).isEqualTo(BYTES);
        }
    }

    @Test
    void growingMovesOnlyTheNewDisksShareAndShrinkingOnlyTheOldOnes() {
        Path added = Images.blank(folder.resolve("new.img"), 24 << 20);
        try (DiskArray array = writer()) {
            TestArrays.add(array, added);
            assertThat(tend(array, Task.REBALANCE, "").get(Progress.Count.FRAGMENTS_MOVED))
                    .isBetween(117L, 121L);
            assertThat(fragments(array)).allSatisfy(count -> assertThat(count).isBetween(117L, 123L));
            assertThat(tend(array, Task.REBALANCE, "").get(Progress.Count.FRAGMENTS_MOVED))
                    .isZero();
            long held = fragments(array).getFirst();
            assertThat(tend(array, Task.REMOVE, image(0).toString()).get(Progress.Count.FRAGMENTS_MOVED))
                    .isEqualTo(held);
        }
        ArrayImport.run(folder.resolve("again"), List.of(added, image(3), image(1), image(2)), OpenDisk::open);
        try (DiskArray array = DiskArray.open(folder.resolve("again"), Access.EXCLUSIVE)) {
            assertThat(array.health().state()).isEqualTo(ArrayStatus.State.HEALTHY);
            assertThat(get(array, "film")).isEqualTo(BYTES);
            tend(array, Task.REMOVE, "1");
            assertThatThrownBy(() -> tend(array, Task.REMOVE, "2")).hasMessageContaining("add a disk");
        }
    }

    @Test
    void aLabelThatWasHealedAtOpeningCountsInOneScrub() {
        Images.flipBit(image(2), Units.MIB + 50);
        try (DiskArray array = writer()) {
            assertThat(Stream.generate(() -> tend(array, Task.SCRUB, "").get(Progress.Count.LABELS_HEALED))
                            .limit(2))
                    .containsExactly(1L, 0L);
        }
    }

    @Test
    void aScrubMendsEveryKindOfFragmentAndLabelAndRemembersWhatIsLost() {
        byte[] coded = Images.randomBytes(10 * BLOCK_BYTES + 1, 2);
        try (DiskArray array = writer()) {
            for (StoredBlock block : blocks(array, put(array, "coded", coded, 3, 4))) {
                Slot slot = block.slots().get((int) block.index() % 4);
                Images.flipBit(image(slot.disk()), slot.offsetBytes() + block.fragmentBytes() - 1);
            }
            Images.flipBit(image(2), Units.MIB + 50);
            Progress first = tend(array, Task.SCRUB, "");
            assertThat(first.get(Progress.Count.FRAGMENTS_REPAIRED)).isEqualTo(11);
            assertThat(first.get(Progress.Count.LABELS_HEALED)).isEqualTo(1);

            blocks(array, array.titles().require("film"))
                    .get(7)
                    .slots()
                    .forEach(slot -> Images.flipBit(image(slot.disk()), slot.offsetBytes()));
            Progress second = tend(array, Task.SCRUB, "");
            assertThat(second.get(Progress.Count.FRAGMENTS_REPAIRED) + second.get(Progress.Count.LABELS_HEALED))
                    .isZero();
            assertThat(array.health().casualties())
                    .singleElement()
                    .satisfies(casualty -> assertThat(casualty).isEqualTo(new ArrayStatus.Casualty("film", 0, 1)));
            TestArrays.remove(array, "film");
            assertThat(array.health().state()).isEqualTo(ArrayStatus.State.HEALTHY);
        }
    }

    @Test
    void aScrubThatWasStoppedGoesOnFromThere() {
        try (DiskArray array = writer()) {
            long id = array.titles().require("film").id();
            array.commits().runDurably(catalog -> catalog.setSetting("scrub", id + " 256"));
            assertThat(tend(array, Task.SCRUB, "").get(Progress.Count.BYTES_READ))
                    .isEqualTo(2L * 44 * BLOCK_BYTES);
            assertThat(tend(array, Task.SCRUB, "").get(Progress.Count.BYTES_READ))
                    .isEqualTo(2L * 300 * BLOCK_BYTES);
        }
    }

    @Test
    void anOldCopyOfADiskIsStaleAndBringsNoDeletedTitleBack() throws IOException {
        Path old = Files.copy(image(0), folder.resolve("old.img"));
        try (DiskArray array = writer()) {
            TestArrays.remove(array, "film");
            put(array, "newer", BYTES, 1, 2);
        }
        Files.copy(old, image(0), StandardCopyOption.REPLACE_EXISTING);
        try (DiskArray array = DiskArray.open(directory, Access.READ_ONLY)) {
            assertThat(array.diskStates().getFirst()).isEqualTo(DiskState.STALE);
        }
        try (DiskArray array = writer()) {
            assertThat(array.health().state()).isEqualTo(ArrayStatus.State.DEGRADED);
            assertThat(tend(array, Task.REBUILD, "").get(Progress.Count.FRAGMENTS_REPAIRED))
                    .isEqualTo(fragments(array).getFirst());
            assertThat(array.health().state()).isEqualTo(ArrayStatus.State.HEALTHY);
        }
        ArrayImport.run(directory, List.of(old, image(2), image(1), image(3)), OpenDisk::open);
        try (DiskArray array = writer()) {
            assertThat(array.titles().all()).extracting(StoredTitle::name).containsExactly("newer");
            assertThat(get(array, "newer")).isEqualTo(BYTES);
        }
    }

    @Test
    void onlyADiskThatWasStaleAndThereThroughoutIsTrustedAgain() throws IOException {
        Path away = Files.move(image(1), folder.resolve("away.img"));
        try (DiskArray array = writer()) {
            tend(array, context -> {
                context.setState(0, DiskState.STALE);
                context.setState(1, DiskState.STALE);
                StaleDisks stale = new StaleDisks(context);
                stale.checkAll();
                array.adopt(away, _ -> {});
                context.setState(2, DiskState.STALE);
                stale.trust();
            });

            assertThat(array.catalog().disks().states())
                    .containsExactly(DiskState.ACTIVE, DiskState.STALE, DiskState.STALE, DiskState.ACTIVE);
        }
    }

    @Test
    void aScrubWithoutOneOfItsDisksDoesNotClearALostBlock() throws IOException {
        List<Slot> slots;
        try (DiskArray array = writer()) {
            slots = blocks(array, array.titles().require("film")).getFirst().slots();
            slots.forEach(slot -> Images.flipBit(image(slot.disk()), slot.offsetBytes()));
            tend(array, Task.SCRUB, "");
        }
        Path away = Files.move(image(slots.getFirst().disk()), folder.resolve("away.img"));
        try (DiskArray array = writer()) {
            tend(array, Task.SCRUB, "");
            array.adopt(away, _ -> {});

            assertThat(array.health().state()).isEqualTo(ArrayStatus.State.DAMAGED);
        }
    }

    @Test
    void aFullHostIsAnErrorAndNoDamage() throws IOException {
        Tools.assumeRoot();
        Path mount = Files.createDirectory(folder.resolve("small"));
        Tools.run("mount", "-t", "tmpfs", "-o", "size=8m", "none", mount);
        try {
            List<Path> images = List.of(
                    Images.blank(mount.resolve("a.img"), 32 << 20), Images.blank(mount.resolve("b.img"), 32 << 20));
            new NewArray(folder.resolve("tight"), BLOCK_BYTES, false).createOn(images, false, TestArrays.NEVER_LATE);
            try (DiskArray array = DiskArray.open(folder.resolve("tight"), Access.EXCLUSIVE)) {
                put(array, "small", new byte[1000], 1, 2);
                assertThatThrownBy(() -> put(array, "film", BYTES, 1, 2))
                        .hasMessageContaining("free some room on the file system");
                assertThat(array.health().state()).isEqualTo(ArrayStatus.State.HEALTHY);
                assertThat(get(array, "small")).isEqualTo(new byte[1000]);
                assertThat(TestArrays.usedBytes(array)).isEqualTo(2 * 4096);
            }
        } finally {
            Tools.run("umount", mount);
        }
    }

    @Test
    void aRebuildFirstMendsTheBlocksThatAreNearestToLoss() throws IOException {
        directory = TestArrays.create(folder.resolve("wide"), 9, 24);
        try (DiskArray array = writer()) {
            put(array, "film", BYTES, 3, 6);
        }
        for (int disk = 0; disk < 3; disk++) {
            Files.delete(image(disk));
        }
        try (DiskArray array = writer()) {
            List<Long> mostLostBeforeEachGroup = new ArrayList<>();
            Progress progress = tend(
                    array,
                    context -> Rebuild.run(new TaskContext(
                            array,
                            () -> {
                                mostLostBeforeEachGroup.add(
                                        TestArrays.blocks(array, array.titles().require("film")).stream()
                                                .mapToLong(block -> block.slots().stream()
                                                        .filter(slot -> slot.disk() < 3)
                                                        .count())
                                                .max()
                                                .orElseThrow());
                                return context.lanes().get();
                            },
                            context.placers(),
                            context.progress())));
            assertThat(mostLostBeforeEachGroup).containsExactly(3L, 2L, 1L);
            assertThat(progress.get(Progress.Count.BLOCKS_DONE)).isEqualTo(progress.get(Progress.Count.BLOCKS_TOTAL));
            assertThat(array.health().state()).isEqualTo(ArrayStatus.State.HEALTHY);
            assertThat(get(array, "film")).isEqualTo(BYTES);
        }
    }
}
