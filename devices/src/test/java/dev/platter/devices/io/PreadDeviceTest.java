package dev.platter.devices.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.platter.devices.Device;
import dev.platter.devices.PlatterException;
import dev.platter.devices.QueueLimit;
import dev.platter.devices.Transfer;
import dev.platter.devices.testing.Images;
import dev.platter.devices.testing.LoopDevice;
import dev.platter.devices.testing.Tools;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BrokenBarrierException;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PreadDeviceTest {
    @TempDir
    Path folder;

    private Path image() {
        return Images.blank(folder.resolve("disk.img"), 1 << 20);
    }

    private static PreadDevice.SystemCall interruptedAndShort(PreadDevice.SystemCall real) {
        AtomicInteger calls = new AtomicInteger();
        return (descriptor, buffer, offset) -> calls.getAndIncrement() % 2 == 0
                ? -Libc.EINTR
                : real.invoke(descriptor, buffer.asSlice(0, 4096), offset);
    }

    @Test
    void finishesShortAndInterruptedCalls() {
        Path image = image();
        byte[] bytes = Images.randomBytes(5 * 4096, 1);
        try (Device device = new PreadDevice(
                DeviceFile.open(image, Access.EXCLUSIVE),
                1,
                interruptedAndShort(Libc::pread),
                interruptedAndShort(Libc::pwrite))) {
            device.writeBytes(8192, bytes);
            assertThat(device.readBytes(8192, bytes.length)).isEqualTo(bytes);
        }
        assertThat(Images.peek(image, 8192, bytes.length)).isEqualTo(bytes);
    }

    @Test
    void namesTheErrnoThatTheKernelGave() {
        try (Device device = new PreadDevice(
                DeviceFile.open(image(), Access.READ_ONLY),
                1,
                (_, buffer, offset) -> Libc.pread(-1, buffer, offset),
                Libc::pwrite)) {
            assertThatThrownBy(() -> device.readBytes(4096, 4096))
                    .hasMessageContaining("at byte 4096: " + Libc.describe(9));
        }
    }

    @Test
    void reportsAnImageThatShrank() {
        Path image = image();
        try (Device device = new PreadDevice(DeviceFile.open(image, Access.READ_ONLY))) {
            Images.blank(image, 8192);
            assertThatThrownBy(() -> device.readBytes(4096, 8192)).hasMessageContaining("ended early, at byte 8192");
        }
    }

    @Test
    void readOnlyHoldsHereAndInTheKernel() {
        DeviceFile file = DeviceFile.open(image(), Access.READ_ONLY);
        try (Device device = new PreadDevice(file)) {
            assertThatThrownBy(() -> device.writeBytes(0, new byte[1])).hasMessageContaining("reading only");
            assertThat(Libc.pwrite(file.descriptor(), Device.allocate(Arena.ofAuto(), 1), 0))
                    .isNegative();
        }
    }

    @Test
    void knowsEachArchitecturesDirectFlag() {
        assertThat(Libc.directFlag("Linux", "amd64")).isEqualTo(Integer.parseInt("40000", 8));
        assertThat(Libc.directFlag("Linux", "aarch64")).isEqualTo(Integer.parseInt("200000", 8));
        assertThatThrownBy(() -> Libc.directFlag("Mac OS X", "aarch64")).hasMessageContaining("needs Linux");
    }

    @Test
    void saysWhereDirectIoMeansNothingOrIsRefused() throws IOException {
        Tools.assumeRoot();
        for (Map.Entry<String, String> expected :
                Map.of("tmpfs", "O_DIRECT", "ramfs", "refuses O_DIRECT").entrySet()) {
            Path mount = Files.createDirectory(folder.resolve(expected.getKey()));
            Tools.run("mount", "-t", expected.getKey(), "none", mount);
            try (DeviceFile file = DeviceFile.open(Images.blank(mount.resolve("disk.img"), 4096), Access.EXCLUSIVE)) {
                assertThat(file.directIoCaveat().orElseThrow()).contains(expected.getValue());
            } finally {
                Tools.run("umount", mount);
            }
        }
    }

    @Test
    void admitsOneWriterByAnyName() {
        Path image = image();
        try (DeviceFile _ = DeviceFile.open(image, Access.EXCLUSIVE)) {
            assertThatThrownBy(() -> DeviceFile.open(image, Access.EXCLUSIVE))
                    .hasMessageContaining("in use by another process");
        }
        try (LoopDevice loop = LoopDevice.attach(image, 4096);
                DeviceFile file = DeviceFile.open(loop.path(), Access.EXCLUSIVE)) {
            assertThat(file.sectorBytes()).isEqualTo(4096);
            assertThatThrownBy(() -> DeviceFile.open(loop.path(), Access.EXCLUSIVE))
                    .hasMessageContaining("is in use");
            assertThatThrownBy(() -> DeviceFile.open(image, Access.EXCLUSIVE))
                    .hasMessageContaining("in use by " + loop.path());
        }
    }

    @Test
    void withoutIoUringSeveralReadsAreStillWithTheDrive() {
        CyclicBarrier allThere = new CyclicBarrier(4);
        PreadDevice.SystemCall waitsForTheOthers = (_, buffer, _) -> {
            try {
                allThere.await(1, TimeUnit.MINUTES);
                return buffer.byteSize();
            } catch (InterruptedException | BrokenBarrierException | TimeoutException e) {
                throw new IllegalStateException(e);
            }
        };
        List<PlatterException> failures = new ArrayList<>();
        try (Device device = new PreadDevice(
                DeviceFile.open(Images.blank(folder.resolve("queue.img"), 1 << 20), Access.READ_ONLY),
                4,
                waitsForTheOthers,
                Libc::pwrite)) {
            device.sweep(
                    Collections.nCopies(12, Transfer.imagined(0, 4096)),
                    QueueLimit.ofTransfers(4),
                    (_, _, failure) -> failures.add(failure));
        }

        assertThat(failures).hasSize(12).containsOnlyNulls();
    }
}
