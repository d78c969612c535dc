package dev.platter.controller.array;

import static dev.platter.controller.testing.TestArrays.BLOCK_BYTES;
import static dev.platter.controller.testing.TestArrays.blocks;
import static dev.platter.controller.testing.TestArrays.get;
import static dev.platter.controller.testing.TestArrays.put;
import static org.assertj.core.api.Assertions.assertThat;

import dev.platter.controller.buffers.Buffer;
import dev.platter.controller.coding.BlockPart;
import dev.platter.controller.disks.OpenDisk;
import dev.platter.controller.loop.Drive;
import dev.platter.controller.loop.Lane;
import dev.platter.controller.loop.LoopOptions;
import dev.platter.controller.loop.PeriodLoop;
import dev.platter.controller.plugin.Planner;
import dev.platter.controller.testing.Fakes;
import dev.platter.controller.testing.TestArrays;
import dev.platter.devices.Device;
import dev.platter.devices.Transfer;
import dev.platter.devices.io.Access;
import dev.platter.devices.profile.BuiltInProfile;
import dev.platter.devices.testing.Images;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SlowDiskTest {
    private static final byte[] BYTES = Images.randomBytes(300 * BLOCK_BYTES - 5, 1);

    @TempDir
    Path directory;

    /** Only the last disk is expected to be prompt, so no other can be taken for stalled by chance. */
    @BeforeEach
    void create() {
        try (DiskArray array = DiskArray.open(TestArrays.create(directory, 4, 24), Access.EXCLUSIVE)) {
            put(array, "film", BYTES, 1, 2);
        }
        Reprofiling.apply(
                directory,
                devices -> Stream.concat(
                                TestArrays.NEVER_LATE.profilesOf(devices).stream()
                                        .skip(1),
                                Stream.of(BuiltInProfile.THESIS.profile()))
                        .toList());
    }

    /** Disks of which the last does this before each transfer, except those that read its label. */
    private OpenDisk.Opener hindered(Callable<?> hindrance) {
        return (path, access) -> {
            OpenDisk disk = OpenDisk.open(path, access);
            Device slow = (Device) Proxy.newProxyInstance(
                    getClass().getClassLoader(), new Class<?>[] {Device.class}, (proxy, method, arguments) -> {
                        if (List.of("start", "attempt").contains(method.getName())) {
                            return InvocationHandler.invokeDefault(proxy, method, arguments);
                        }
                        if (!method.getName().equals("sweep") || !path.endsWith("disk-3.img") || arguments.length > 2) {
                            return method.invoke(disk.device(), arguments);
                        }
                        long startNanos = System.nanoTime();
                        List<?> transfers = (List<?>) arguments[0];
                        for (int index = 0; index < transfers.size(); index++) {
                            hindrance.call();
                            disk.device()
                                    .read(
                                            ((Transfer) transfers.get(index)).offsetBytes(),
                                            ((Transfer) transfers.get(index))
                                                    .memory()
                                                    .only());
                            ((Device.Listener) arguments[1]).done(index, System.nanoTime() - startNanos, null);
                        }
                        return System.nanoTime() - startNanos;
                    });
            return new OpenDisk(path, slow, Optional.empty());
        };
    }

    @Test
    void aDiskThatCrawlsIsTakenOutToo() {
        try (DiskArray array = DiskArray.open(
                        directory,
                        Access.READ_ONLY,
                        hindered(() -> new CountDownLatch(1).await(300, TimeUnit.MILLISECONDS)));
                PeriodLoop loop = array.newLoop(new Planner("first", Fakes.FIRST), LoopOptions.THESIS)) {
            Lane lane = loop.openLane(300);
            List<CompletableFuture<Buffer>> reads = blocks(array, array.titles().require("film")).stream()
                    .map(block -> lane.read(BlockPart.whole(block)))
                    .toList();
            assertThat(loop.step().orElseThrow().badReads())
                    .as("reads sent elsewhere")
                    .isGreaterThan(40);
            assertThat(reads).allSatisfy(read -> read.resultNow().close());
        }
    }

    @Test
    void aStalledDiskHoldsUpNoReadAndItsLateReadLandsInNoOnesBuffer() {
        CountDownLatch stall = new CountDownLatch(1);
        try (DiskArray array =
                DiskArray.open(directory, Access.READ_ONLY, hindered(() -> stall.await(1, TimeUnit.MINUTES)))) {
            assertThat(get(array, "film")).isEqualTo(BYTES);
            assertThat(array.members().get(3).drive().health()).isEqualTo(Drive.Health.STALLED);
            assertThat(array.buffers().lentBytes())
                    .as("the buffers that the disk still holds")
                    .isPositive();
            stall.countDown();
            assertThat(get(array, "film")).isEqualTo(BYTES);
        }
    }
}
