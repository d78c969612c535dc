package dev.platter.controller.repair;

import static org.assertj.core.api.Assertions.assertThat;

import dev.platter.controller.array.ArrayImport;
import dev.platter.controller.array.DiskArray;
import dev.platter.controller.coding.Slot;
import dev.platter.controller.coding.StoredBlock;
import dev.platter.controller.disks.OpenDisk;
import dev.platter.controller.namespace.StoredTitle;
import dev.platter.controller.store.Forecast;
import dev.platter.controller.store.NewTitle;
import dev.platter.controller.testing.Fakes;
import dev.platter.controller.testing.TestArrays;
import dev.platter.devices.io.Access;
import dev.platter.devices.testing.Images;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReapportionTest {
    private static final byte[] BYTES = Images.randomBytes(20 * TestArrays.BLOCK_BYTES, 1);

    @TempDir
    Path folder;

    @Test
    void theCopyThatStaysIsMendedBeforeTheOthersGo() {
        try (DiskArray array = DiskArray.open(TestArrays.create(folder.resolve("array"), 3, 16), Access.EXCLUSIVE)) {
            StoredTitle title = put(array);
            for (StoredBlock block : TestArrays.blocks(array, title)) {
                Slot slot = block.slots().getFirst();
                Images.flipBit(folder.resolve("array/disk-" + slot.disk() + ".img"), slot.offsetBytes());
            }

            Progress progress = follow(array, 1);

            assertThat(progress.get(Progress.Count.FRAGMENTS_DROPPED)).isEqualTo(20);
            assertThat(TestArrays.get(array, "film")).isEqualTo(BYTES);
            assertThat(TestArrays.usedBytes(array)).isEqualTo(BYTES.length);
        }
    }

    @Test
    void anImportIgnoresDroppedCopiesOnADiskFromBefore() throws IOException {
        Path directory = TestArrays.create(folder.resolve("array"), 3, 16);
        try (DiskArray array = DiskArray.open(directory, Access.EXCLUSIVE)) {
            put(array);
            follow(array, 3);
        }
        Path old = Files.copy(directory.resolve("disk-0.img"), folder.resolve("old.img"));
        try (DiskArray array = DiskArray.open(directory, Access.EXCLUSIVE)) {
            follow(array, 2);
        }

        ArrayImport.run(
                directory,
                List.of(old, directory.resolve("disk-1.img"), directory.resolve("disk-2.img")),
                OpenDisk::open);

        try (DiskArray array = DiskArray.open(directory, Access.EXCLUSIVE)) {
            assertThat(TestArrays.blocks(array, array.titles().require("film")))
                    .allMatch(
                            block -> block.fragmentCount() == 2 && block.slots().size() <= 2);
            assertThat(TestArrays.get(array, "film")).isEqualTo(BYTES);
        }
    }

    private static StoredTitle put(DiskArray array) {
        return TestArrays.put(
                array,
                new NewTitle("film", BYTES.length, 0, false),
                new ByteArrayInputStream(BYTES),
                Fakes.followingDemand());
    }

    private static Progress follow(DiskArray array, double copies) {
        return TestArrays.tend(
                array, new Reapportion(new Forecast(Map.of("film", copies)), Integer.MAX_VALUE, false)::run);
    }
}
