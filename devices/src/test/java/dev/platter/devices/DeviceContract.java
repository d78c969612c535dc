package dev.platter.devices;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.platter.devices.testing.Images;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What every device promises. An implementation supplies a factory and inherits the tests. */
abstract class DeviceContract {
    static final int CAPACITY_BYTES = 8 << 20;
    static final int PAGE = Device.ALIGNMENT_BYTES;

    @TempDir
    Path folder;

    private final Arena arena = Arena.ofShared();
    private Device device;

    abstract Device open(Path blankImage);

    void release() {}

    @BeforeEach
    void openDevice() {
        device = open(Images.blank(folder.resolve("disk.img"), CAPACITY_BYTES));
    }

    @AfterEach
    void closeDevice() {
        if (device != null) {
            device.close();
        }
        release();
        arena.close();
    }

    @Test
    void knowsItsCapacity() {
        assertThat(device.capacityBytes()).isEqualTo(CAPACITY_BYTES);
    }

    @Test
    void returnsWhatWasWrittenOrMovesNothingWhenSimulated() {
        byte[] bytes = Images.randomBytes(300 * PAGE, 1);
        for (long offset : new long[] {0, 301 * PAGE, CAPACITY_BYTES - bytes.length}) {
            device.writeBytes(offset, bytes);
            device.sync();
            assertThat(device.readBytes(offset, bytes.length))
                    .isEqualTo(device.clockKind() == ClockKind.SIMULATED ? new byte[bytes.length] : bytes);
        }
    }

    @Test
    void reportsEachTransferOnceAndGoesOnPastAFailure() {
        List<Transfer> sweep = LongStream.of(5 * PAGE, CAPACITY_BYTES, PAGE)
                .mapToObj(offset -> Transfer.read(offset, Device.allocate(arena, PAGE)))
                .toList();
        List<String> outcomes = new ArrayList<>();
        List<Long> times = new ArrayList<>();
        long sweepNanos = device.sweep(sweep, (index, nanos, failure) -> {
            outcomes.add(index + (failure == null ? " done" : " failed"));
            times.add(nanos);
        });
        times.add(sweepNanos);
        assertThat(outcomes).containsExactlyInAnyOrder("0 done", "1 failed", "2 done");
        assertThat(times).isSorted().allMatch(nanos -> nanos > 0);
    }

    @Test
    void aLongSweepFillsEachBufferFromItsOwnPlace() {
        byte[] bytes = Images.randomBytes(100 * PAGE, 2);
        device.writeBytes(0, bytes);
        MemorySegment memory = Device.allocate(arena, bytes.length);

        device.sweep(
                LongStream.range(0, 100)
                        .mapToObj(page -> Transfer.read((99 - page) * PAGE, memory.asSlice((99 - page) * PAGE, PAGE)))
                        .toList(),
                (_, _, failure) -> assertThat(failure).isNull());
        assertThat(memory.toArray(ValueLayout.JAVA_BYTE))
                .isEqualTo(device.clockKind() == ClockKind.SIMULATED ? new byte[bytes.length] : bytes);
    }

    @Test
    void aListenerCanStopASweepAndTheNextIsUnharmed() {
        List<Transfer> sweep = Collections.nCopies(30, Transfer.read(0, Device.allocate(arena, PAGE)));
        assertThatThrownBy(() -> device.sweep(sweep, (_, _, _) -> {
                    throw new CancellationException();
                }))
                .isInstanceOf(CancellationException.class);
        List<Integer> ended = new ArrayList<>();
        device.sweep(sweep.subList(0, 2), (index, _, _) -> ended.add(index));
        assertThat(ended).containsExactlyInAnyOrder(0, 1);
    }

    @Test
    void refusesToWritePastItsEnd() throws IOException {
        assertThatThrownBy(() -> device.writeBytes(CAPACITY_BYTES - PAGE, new byte[2 * PAGE]))
                .hasMessageContaining("ends at byte " + CAPACITY_BYTES);
        assertThat(Files.size(folder.resolve("disk.img"))).isEqualTo(CAPACITY_BYTES);
    }

    @Test
    void refusesUnalignedTransfers() {
        MemorySegment buffer = Device.allocate(arena, 2 * PAGE);
        assertThatThrownBy(() -> device.read(512, buffer)).isInstanceOf(IllegalArgumentException.class);
        assertThatThrownBy(() -> device.read(0, buffer.asSlice(0, 512))).isInstanceOf(IllegalArgumentException.class);
        assertThatThrownBy(() -> device.read(0, buffer.asSlice(512, PAGE)))
                .isInstanceOf(IllegalArgumentException.class);
    }

    @Test
    void worksOffAQueueThatGrowsMeanwhileAndStartsAgainAfterIdling() throws InterruptedException {
        Clock clock = device.clockKind() == ClockKind.MEASURED ? Clock.SYSTEM : Clock.virtual();
        TransferQueue queue = new TransferQueue(QueueLimit.ofTransfers(8), clock);
        MemorySegment memory = Device.allocate(arena, 100 * PAGE);
        for (int burst = 0; burst < 3; burst++) {
            CountDownLatch succeeded = new CountDownLatch(100);
            for (long page = 0; page < 100; page++) {
                Transfer read = Transfer.read(7 * page * PAGE, memory.asSlice(page * PAGE, PAGE));
                queue.add(
                        List.of(new QueuedTransfer(read, (_, _, failure) -> {
                            if (failure == null) {
                                succeeded.countDown();
                            }
                        })),
                        page % 9 == 0);
                device.start(queue);
            }
            if (device.clockKind() == ClockKind.SIMULATED) {
                clock.waitUntil(clock.nowNanos() + TimeUnit.MINUTES.toNanos(1));
            }
            assertThat(succeeded.await(1, TimeUnit.MINUTES)).isTrue();
            assertThat(queue.isEmpty()).isTrue();
        }
    }

    /** Linux takes 1,024 segments in one call. */
    @Test
    void aTransferGoesToAndFromScatteredMemory() {
        int pages = 1100;
        byte[] bytes = Images.randomBytes(pages * PAGE, 3);
        MemorySegment source = Device.allocate(arena, bytes.length).copyFrom(MemorySegment.ofArray(bytes));
        MemorySegment target = Device.allocate(arena, bytes.length);
        Function<MemorySegment, Segments> backwards = memory -> new Segments(IntStream.range(0, pages)
                .mapToObj(page -> memory.asSlice((long) (pages - 1 - page) * PAGE, PAGE))
                .toList());
        Device.Listener succeeds = (_, _, failure) -> assertThat(failure).isNull();

        device.sweep(Collections.nCopies(2, new Transfer(true, 0, backwards.apply(source))), succeeds);
        device.sweep(Collections.nCopies(2, new Transfer(false, 0, backwards.apply(target))), succeeds);

        boolean moves = device.clockKind() != ClockKind.SIMULATED;
        assertThat(target.mismatch(source) < 0).isEqualTo(moves);
        assertThat(Arrays.equals(
                        device.readBytes(0, PAGE), Arrays.copyOfRange(bytes, (pages - 1) * PAGE, pages * PAGE)))
                .isEqualTo(moves);
    }
}
