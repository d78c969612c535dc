package dev.platter.devices;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TransferQueueTest {
    private static final long MIB = 1 << 20;

    private final List<Long> ended = new ArrayList<>();
    private final List<QueuedTransfer> withDrive = new ArrayList<>();

    private List<QueuedTransfer> reads(long firstMib, int count, long lengthBytes) {
        return LongStream.range(firstMib, firstMib + count)
                .mapToObj(
                        at -> new QueuedTransfer(Transfer.imagined(at * MIB, lengthBytes), (_, _, _) -> ended.add(at)))
                .toList();
    }

    private void fill(TransferQueue queue) {
        Stream.generate(queue::take).takeWhile(Objects::nonNull).forEach(withDrive::add);
    }

    /** As firmware that starves a read does: it always serves the newest command. */
    private void endNewest(TransferQueue queue) {
        queue.ended(withDrive.removeLast(), 0, null);
        fill(queue);
    }

    @ParameterizedTest
    @CsvSource({"32, 64, 1024, 32", "32, 4096, 1024, 8", "32, 65536, 1024, 2", "32, 1024, 10, 10", "1, 64, 1024, 1"})
    void theDriveGetsWhatItsCommandsAndItsWorkAllow(int depth, long readKib, long maxMib, int expected) {
        TransferQueue queue = new TransferQueue(new QueueLimit(depth, 1280 << 10, maxMib * MIB), Clock.virtual());
        queue.add(reads(0, 100, readKib << 10), false);

        fill(queue);

        assertThat(withDrive).hasSize(expected);
    }

    @Test
    void aStarvedReadIsServedWithinThreeQueuesAndTheQueueThenFillsAgain() {
        TransferQueue queue = new TransferQueue(QueueLimit.ofTransfers(8), Clock.virtual());
        queue.add(reads(0, 1000, MIB), false);
        fill(queue);

        while (!ended.contains(0L)) {
            endNewest(queue);
        }

        assertThat(ended).hasSizeBetween(2 * 8, 3 * 8 + 2);
        assertThat(withDrive).hasSize(8);
    }

    @Test
    void anUrgentReadPassesTheWaitingOnesAndIsNotLeftBehindByTheDrive() {
        TransferQueue queue = new TransferQueue(QueueLimit.ofTransfers(8), Clock.virtual());
        queue.add(reads(0, 1000, MIB), false);
        fill(queue);
        queue.add(reads(5000, 1, MIB), true);

        while (!ended.contains(5000L)) {
            // This drive serves anything else first.
            withDrive.sort(Comparator.comparingLong(each -> -each.transfer().offsetBytes()));
            endNewest(queue);
        }

        assertThat(ended).hasSizeLessThan(2 * 8);
    }

    @Test
    void onlyWhatTheDriveHasNotGotCanBeWithdrawn() {
        TransferQueue queue = new TransferQueue(QueueLimit.ofTransfers(2), Clock.virtual());
        List<QueuedTransfer> reads = reads(0, 5, MIB);
        queue.add(reads, false);
        fill(queue);

        assertThat(queue.withdraw(reads.subList(1, 4))).containsExactlyInAnyOrderElementsOf(reads.subList(2, 4));
        while (!queue.isEmpty()) {
            endNewest(queue);
        }
        assertThat(ended).containsExactlyInAnyOrder(0L, 1L, 4L);
    }

    private void addPassable(TransferQueue queue, long atMib, long passableNanos) {
        List<QueuedTransfer> read = reads(atMib, 1, MIB);
        read.getFirst().allowPassing(passableNanos);
        queue.add(read, false);
    }

    @Test
    void readsThatWereAddedOneByOneAreServedInSweeps() {
        TransferQueue queue = new TransferQueue(QueueLimit.ofTransfers(1), Clock.virtual());
        addPassable(queue, 50, 1);
        fill(queue);
        LongStream.of(90, 49, 60, 10, 70, 30).forEach(atMib -> addPassable(queue, atMib, 1));
        while (!queue.isEmpty()) {
            endNewest(queue);
        }
        assertThat(ended).containsExactly(50L, 60L, 70L, 90L, 49L, 30L, 10L);
    }

    @Test
    void aReadIsPassedOnlyByThoseAddedWithinItsTime() {
        Clock clock = Clock.virtual();
        TransferQueue queue = new TransferQueue(QueueLimit.ofTransfers(1), clock);
        addPassable(queue, 900, 3);
        for (long atMib = 1; atMib <= 6; atMib++) {
            clock.waitUntil(clock.nowNanos() + 1);
            addPassable(queue, atMib, 100);
        }
        fill(queue);
        while (!queue.isEmpty()) {
            endNewest(queue);
        }
        assertThat(ended).containsExactly(1L, 2L, 3L, 900L, 6L, 5L, 4L);
    }
}
