package dev.platter.controller.content;

import static org.assertj.core.api.Assertions.assertThat;

import dev.platter.api.Layout;
import dev.platter.controller.catalog.Catalog;
import dev.platter.controller.catalog.DiskEntry;
import dev.platter.controller.catalog.DiskUse;
import dev.platter.controller.coding.Slot;
import dev.platter.controller.coding.StoredBlock;
import dev.platter.controller.testing.TestArrays;
import dev.platter.devices.ByteRange;
import dev.platter.devices.label.Geometry;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FragmentTableTest {
    private static final int BLOCK = TestArrays.BLOCK_BYTES;

    @TempDir
    Path folder;

    private final Random random = new Random(3);
    private Catalog catalog;
    private DiskEntry disk;
    private long nextBlock;

    @BeforeEach
    void open() {
        catalog = Catalog.openForWriting(TestArrays.create(folder, 1, 70));
        disk = catalog.disks().all().getFirst();
    }

    @AfterEach
    void close() {
        catalog.close();
    }

    private static Content content(int need) {
        return new Content(need, 0, new Layout(need, need, need, "random"), BLOCK, 0);
    }

    private Optional<Long> take(int need, double position) {
        return takeSlot(need, position).map(Slot::offsetBytes);
    }

    private Optional<Slot> takeSlot(int need, double position) {
        return new FragmentTable(catalog)
                .place(new StoredBlock(need, nextBlock++, BLOCK, 0, need, need, List.of()), 0, disk, position);
    }

    @Test
    void takesTheSlotThatASearchOfAllWouldTakeUntilNoneIsLeft() {
        Geometry geometry = disk.geometry();
        Set<Long> free = LongStream.range(0, geometry.dataBytes() / BLOCK)
                .mapToObj(cell -> geometry.dataStartByte() + cell * BLOCK)
                .collect(Collectors.toSet());
        while (!free.isEmpty()) {
            double position = random.nextDouble();
            long nearest = Collections.min(
                    free, Comparator.comparingLong(offset -> Math.abs(offset + BLOCK / 2 - geometry.byteAt(position))));
            assertThat(take(1, position)).contains(nearest);
            free.remove(nearest);
        }
        assertThat(take(1, 0.5)).isEmpty();
    }

    @Test
    void mixedSlotsNeverOverlapWasteNothingAndAllComeBack() {
        NavigableMap<Long, Integer> taken = new TreeMap<>();
        for (int need : new int[] {3, 5, 1}) {
            long limitBytes = need == 1
                    ? Long.MAX_VALUE
                    : catalog.disks().use().getFirst().usedBytes()
                            + disk.geometry().dataBytes() / 4;
            for (Optional<Slot> slot = takeSlot(need, 0);
                    slot.isPresent();
                    slot = catalog.disks().use().getFirst().usedBytes() < limitBytes
                            ? takeSlot(need, random.nextDouble())
                            : Optional.empty()) {
                for (ByteRange run : slot.get().locate(0, content(need).fragmentBytes())) {
                    assertThat(taken.put(run.startByte(), (int) run.lengthBytes()))
                            .isNull();
                }
            }
        }
        long end = disk.geometry().dataStartByte();
        for (Map.Entry<Long, Integer> slot : taken.entrySet()) {
            assertThat(slot.getKey()).isGreaterThanOrEqualTo(end);
            end = slot.getKey() + slot.getValue();
        }
        assertThat(end).isLessThanOrEqualTo(disk.geometry().dataEndByte());
        assertThat(disk.geometry().dataBytes()
                        - catalog.disks().use().getFirst().usedBytes())
                .isLessThan(BLOCK);

        UnnamedContent unnamed = new UnnamedContent(catalog);
        for (int need : new int[] {5, 1, 3}) {
            unnamed.add(content(need));
            assertThat(Stream.generate(() -> unnamed.freeSome(need, _ -> disk)).limit(10))
                    .contains(0);
        }
        assertThat(catalog.disks().use()).containsExactly(new DiskUse(0, 0));
        assertThat(Stream.generate(() -> take(1, 1))
                        .takeWhile(Optional::isPresent)
                        .count())
                .isEqualTo(disk.geometry().dataBytes() / BLOCK);
    }
}
