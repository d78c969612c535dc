package dev.platter.controller.array;

import static dev.platter.controller.testing.TestArrays.BLOCK_BYTES;
import static dev.platter.controller.testing.TestArrays.get;
import static dev.platter.controller.testing.TestArrays.put;
import static dev.platter.controller.testing.TestArrays.tend;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.platter.controller.catalog.Catalog;
import dev.platter.controller.coding.StoredBlock;
import dev.platter.controller.disks.Member;
import dev.platter.controller.disks.OpenDisk;
import dev.platter.controller.store.Task;
import dev.platter.controller.testing.TestArrays;
import dev.platter.devices.io.Access;
import dev.platter.devices.label.Geometry;
import dev.platter.devices.testing.Images;
import dev.platter.devices.units.Units;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MembershipTest {
    @TempDir
    Path folder;

    private Path directory;

    @BeforeEach
    void create() {
        directory = TestArrays.create(folder.resolve("array"), 2, 16);
    }

    private DiskArray writer() {
        return DiskArray.open(directory, Access.EXCLUSIVE);
    }

    private Path image(int disk) {
        return directory.resolve("disk-" + disk + ".img");
    }

    private Path add(Path image) {
        try (DiskArray array = writer()) {
            TestArrays.add(array, Images.blank(image, 8 * Units.MIB));
            return image;
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aSmallerDiskThatTheImportLackedComesBackWithItsOwnSize(boolean foundAtOpening) throws IOException {
        Path small = add(folder.resolve("small.img"));
        ArrayImport.run(directory, List.of(image(0), image(1)), OpenDisk::open);
        try (DiskArray array = writer()) {
            tend(array, Task.REBUILD, "");
            if (foundAtOpening) {
                Files.move(small, image(2));
            } else {
                array.adopt(small, _ -> {});
                assertThat(array.catalog().disks().all().getLast().geometry().capacityBytes())
                        .isEqualTo(8 * Units.MIB);
            }
        }
        try (DiskArray array = writer()) {
            Geometry geometry = array.members().getLast().entry().geometry();
            byte[] filling = Images.randomBytes((int) geometry.dataBytes(), 1);

            assertThat(TestArrays.blocks(array, put(array, "film", filling, 1, 3)))
                    .flatMap(StoredBlock::slots)
                    .filteredOn(slot -> slot.disk() == 2)
                    .allMatch(slot -> slot.offsetBytes() + BLOCK_BYTES <= geometry.dataEndByte());
            assertThat(get(array, "film")).isEqualTo(filling);
        }
    }

    @Test
    void aPathThatTwoDisksHaveHadNamesNeither() throws IOException {
        Files.delete(image(1));
        add(image(1));
        try (DiskArray array = writer()) {
            assertThatThrownBy(() -> array.membership().find(image(1).toString()))
                    .hasMessageContaining("could mean disk 1 or disk 2");
            assertThat(array.membership().find("2").isLive()).isTrue();
        }
    }

    @Test
    void aDiskThatIsNewerThanTheCatalogIsNotWipedUnasked() throws IOException {
        Path away = Files.move(image(1), folder.resolve("away.img"));
        Path newer = add(folder.resolve("newer.img"));
        ArrayImport.run(directory, List.of(away), OpenDisk::open);
        try (DiskArray array = writer()) {
            assertThatThrownBy(() -> TestArrays.add(array, newer)).hasMessageContaining("--force");
        }
    }

    @Test
    void recalibratingDoesNotMakeAnOldListOfMembersTheNewest() throws IOException {
        Path away = Files.move(image(1), folder.resolve("away.img"));
        Path added = add(folder.resolve("added.img"));
        Files.move(away, image(1));
        Reprofiling.apply(directory, TestArrays.NEVER_LATE);
        ArrayImport.run(directory, List.of(image(1), image(0), added), OpenDisk::open);

        try (DiskArray array = writer()) {
            assertThat(array.members()).hasSize(3).allMatch(Member::isLive);
        }
    }

    @Test
    void recalibratingRefusesAnOutdatedCatalog() throws IOException {
        Path catalog = directory.resolve(Catalog.FILE_NAME);
        Path old = Files.copy(catalog, folder.resolve("old.db"));
        try (DiskArray array = writer()) {
            put(array, "film", new byte[1], 1, 2);
        }
        Files.copy(old, catalog, StandardCopyOption.REPLACE_EXISTING);

        assertThatThrownBy(() -> Reprofiling.apply(directory, TestArrays.NEVER_LATE))
                .hasMessageContaining("The catalog is older than");
    }
}
