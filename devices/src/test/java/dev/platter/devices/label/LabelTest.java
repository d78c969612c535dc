package dev.platter.devices.label;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.platter.devices.Device;
import dev.platter.devices.io.Access;
import dev.platter.devices.io.DeviceFile;
import dev.platter.devices.io.PreadDevice;
import dev.platter.devices.profile.BuiltInProfile;
import dev.platter.devices.testing.Images;
import dev.platter.devices.testing.LoopDevice;
import dev.platter.devices.testing.Tools;
import dev.platter.devices.units.Units;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.List;
import java.util.UUID;
import java.util.function.Function;
import java.util.zip.CRC32C;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LabelTest {
    private static final long CAPACITY_BYTES = 64 * Units.MIB;

    @TempDir
    Path folder;

    private static Superblock label(Path path) {
        DeviceFile file = DeviceFile.open(path, Access.EXCLUSIVE);
        try (Device device = new PreadDevice(file)) {
            UUID diskId = UUID.randomUUID();
            Geometry geometry = Geometry.plan(Format.NEWEST, device.capacityBytes(), Units.MIB);
            Superblock superblock = new Superblock(
                    Format.NEWEST,
                    UUID.randomUUID(),
                    diskId,
                    1,
                    1 << 20,
                    true,
                    List.of(diskId),
                    geometry,
                    geometry.fit(BuiltInProfile.THESIS.profile()));
            PartitionTable.write(file, superblock);
            superblock.write(device);
            return superblock;
        }
    }

    private static <T> T reading(Path path, Function<Device, T> action) {
        try (Device device = new PreadDevice(DeviceFile.open(path, Access.READ_ONLY))) {
            return action.apply(device);
        }
    }

    private static void assertSfdiskAccepts(Path path, Superblock superblock) {
        assertThat(Tools.run("sfdisk", "--verify", path))
                .contains("No errors detected", "Using 16 out of 128")
                .doesNotContain("corrupt", "mismatch", "not on the end");
        assertThat(Tools.run("sfdisk", "--dump", path))
                .contains("platter-metadata", "platter-zone-15")
                .containsIgnoringCase(superblock.diskId().toString());
    }

    @ParameterizedTest
    @ValueSource(longs = {CAPACITY_BYTES, CAPACITY_BYTES + 512, 100_000_000, 4_000_000_000_000L})
    void sfdiskAcceptsImagesOfAnySize(long sizeBytes) {
        Path image = Images.blank(folder.resolve("disk.img"), sizeBytes);
        assertSfdiskAccepts(image, label(image));
    }

    @ParameterizedTest
    @ValueSource(ints = {512, 4096})
    void superblocksDoNotDependOnTheSectorSize(int sectorBytes) {
        Path image = Images.blank(folder.resolve("disk.img"), CAPACITY_BYTES + sectorBytes);
        Superblock superblock;
        try (LoopDevice loop = LoopDevice.attach(image, sectorBytes)) {
            superblock = label(loop.path());
            assertSfdiskAccepts(loop.path(), superblock);
        }
        assertThat(reading(image, Superblock::read)).isEqualTo(superblock);
    }

    @Test
    void oneSoundCopyIsEnough() {
        Path image = Images.blank(folder.resolve("disk.img"), CAPACITY_BYTES);
        Superblock superblock = label(image);
        Images.flipBit(image, Units.MIB + 100);
        assertThat(reading(image, Superblock::read)).isEqualTo(superblock);
        Images.flipBit(image, CAPACITY_BYTES - 2 * Units.MIB + 100);
        assertThatThrownBy(() -> reading(image, Superblock::read)).hasMessageContaining("corrupt Platter label");
    }

    @Test
    void tellsAForeignDiskFromANewerFormat() {
        Path image = Images.blank(folder.resolve("disk.img"), CAPACITY_BYTES);
        assertThatThrownBy(() -> reading(image, Superblock::read)).hasMessageContaining("not a Platter disk");
        byte[] versionAndLength = ByteBuffer.allocate(8).putInt(3).array();
        CRC32C crc = new CRC32C();
        crc.update(versionAndLength);
        Images.poke(
                image,
                Units.MIB,
                ByteBuffer.allocate(20)
                        .put("PLATTERS".getBytes(UTF_8))
                        .putInt((int) crc.getValue())
                        .put(versionAndLength)
                        .array());
        assertThatThrownBy(() -> reading(image, Superblock::read))
                .hasMessageContaining("has format 3")
                .hasMessageContaining("upgrade");
    }

    @Test
    void findsAndNamesExistingData() {
        Path image = Images.blank(folder.resolve("disk.img"), CAPACITY_BYTES);
        assertThat(reading(image, ExistingData::on)).isEmpty();
        Images.flipBit(image, CAPACITY_BYTES - 65536);
        assertThat(reading(image, ExistingData::on)).contains("data at its end");
        Images.flipBit(image, 70_000);
        assertThat(reading(image, ExistingData::on)).contains("data at its start");
        Tools.run("mkfs.ext4", "-q", "-F", image);
        assertThat(reading(image, ExistingData::on)).contains("an ext file system");
        label(image);
        assertThat(reading(image, ExistingData::on)).contains("a Platter array's label");
    }
}
