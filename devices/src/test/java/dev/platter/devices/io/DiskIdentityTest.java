package dev.platter.devices.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** On folders laid out as the kernel's are. */
class DiskIdentityTest {
    @TempDir
    Path sysfs;

    private DeviceNode device(String folder, String... attributes) throws IOException {
        Path own = Files.createDirectories(sysfs.resolve(folder));
        for (int index = 0; index < attributes.length; index += 2) {
            Files.createDirectories(own.resolve(attributes[index]).getParent());
            Files.writeString(own.resolve(attributes[index]), attributes[index + 1], StandardCharsets.ISO_8859_1);
        }
        return new DeviceNode(sysfs.resolve("no node"), folder, own);
    }

    private static boolean share(DeviceNode one, DeviceNode other) {
        return DiskIdentity.of(one).sharesDriveWith(DiskIdentity.of(other));
    }

    @Test
    void partitionsAndVolumesLeadToTheirDrive() throws IOException {
        device(
                "sda",
                "device/model",
                "HD 22T   \n",
                "device/vpd_pg80",
                "\0\200\0\14    ZX20A1B2",
                "device/wwid",
                "naa.5000c500a1");
        DeviceNode first = device("sda/sda1", "partition", "1");
        DeviceNode second = device("sda/sda2", "partition", "2");
        DeviceNode volume = device("dm-0");
        Files.createSymbolicLink(
                Files.createDirectory(volume.sysfs().resolve("slaves")).resolve("sda2"), second.sysfs());

        assertThat(share(first, second)).isTrue();
        assertThat(share(first, volume)).isTrue();
        assertThat(share(first, device("sdb", "device/wwid", "naa.5000c500b2"))).isFalse();
        assertThat(DiskIdentity.of(volume).model()).contains("HD 22T");
        assertThat(DiskIdentity.of(volume).serial()).contains("ZX20A1B2");
    }

    @ParameterizedTest
    @CsvSource({
        "pci, naa.5000c500a1, true",
        "pci, eui.0025385b71, true",
        "usb2, naa.5000000000000001, false",
        "pci, naa.0000000000000000, false",
        "pci, t10.ATA QEMU HARDDISK, false"
    })
    void twoDevicesAreTwoPathsToOneDriveIfTheyShareANameThatCanBeTrusted(String bus, String name, boolean same)
            throws IOException {
        assertThat(share(device(bus + "/sda", "device/wwid", name), device(bus + "/sdb", "device/wwid", name)))
                .isEqualTo(same);
    }

    @Test
    void onlyAHostManagedDriveIsRefusedForItsZones() throws IOException {
        DeviceFile.requireWritable(device("sda", "queue/zoned", "host-aware\n"));
        DeviceNode managed = device("sdb", "queue/zoned", "host-managed\n");
        assertThatThrownBy(() -> DeviceFile.requireWritable(managed)).hasMessageContaining("host-managed");
    }
}
