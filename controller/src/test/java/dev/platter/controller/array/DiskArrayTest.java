package dev.platter.controller.array;

import static dev.platter.controller.testing.TestArrays.BLOCK_BYTES;
import static dev.platter.controller.testing.TestArrays.blocks;
import static dev.platter.controller.testing.TestArrays.get;
import static dev.platter.controller.testing.TestArrays.put;
import static dev.platter.controller.testing.TestArrays.usedBytes;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.platter.controller.catalog.Catalog;
import dev.platter.controller.coding.Slot;
import dev.platter.controller.coding.StoredBlock;
import dev.platter.controller.store.ArrayFullException;
import dev.platter.controller.store.ArrayStatus;
import dev.platter.controller.store.NewTitle;
import dev.platter.controller.testing.Fakes;
import dev.platter.controller.testing.TestArrays;
import dev.platter.devices.io.Access;
import dev.platter.devices.testing.Images;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PipedInputStream;
import java.io.SequenceInputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DiskArrayTest {
    private static final byte[] BYTES = Images.randomBytes(20 * BLOCK_BYTES + 77, 1);

    @TempDir
    Path folder;

    private Path directory;

    @BeforeEach
    void create() {
        directory = TestArrays.create(folder.resolve("an array?"), 4, 10);
    }

    private DiskArray writer() {
        return DiskArray.open(directory, Access.EXCLUSIVE);
    }

    private Path image(int disk) {
        return directory.resolve("disk-" + disk + ".img");
    }

    @ParameterizedTest
    @CsvSource({"1,1", "1,3", "4,4", "3,4"})
    void everyLengthComesBackUnderEveryCoding(int need, int fragments) {
        int[] lengths = {0, 1, 4095, 4096, BLOCK_BYTES - 1, BLOCK_BYTES, BLOCK_BYTES + 1, 70 * BLOCK_BYTES + 3};
        try (DiskArray array = writer()) {
            IntStream.of(lengths)
                    .forEach(length -> put(array, "t" + length, Images.randomBytes(length, length), need, fragments));
        }
        try (DiskArray array = DiskArray.open(directory, Access.READ_ONLY)) {
            IntStream.of(lengths)
                    .forEach(length ->
                            assertThat(get(array, "t" + length)).isEqualTo(Images.randomBytes(length, length)));
            assertThat(array.buffers().lentBytes()).isZero();
        }
    }

    @ParameterizedTest
    @CsvSource({"1,2", "3,4"})
    void oneWrongFragmentIsReadAroundAndTwoAreAnError(int need, int fragments) {
        try (DiskArray array = writer()) {
            List<StoredBlock> blocks = blocks(array, put(array, "film", BYTES, need, fragments));
            for (StoredBlock block : blocks) {
                Slot slot = block.slots().get((int) block.index() % fragments);
                Images.flipBit(image(slot.disk()), slot.offsetBytes() + 5);
            }
            assertThat(get(array, "film")).isEqualTo(BYTES);

            Slot second = blocks.get(4).slots().get(1);
            Images.poke(image(second.disk()), second.offsetBytes() + 9, new byte[16]);
            assertThatThrownBy(() -> get(array, "film"))
                    .hasMessageContainingAll(
                            "Bytes 262144 to ",
                            " of 'film' cannot be read: no copy matches",
                            "disk " + second.disk(),
                            "disk " + blocks.get(4).slots().getFirst().disk());
        }
    }

    @Test
    void disksAreKnownByIdAndTheArrayCanMove() throws IOException {
        try (DiskArray array = writer()) {
            put(array, "film", BYTES, 1, 1);
        }
        Files.move(image(0), directory.resolve("other.img"));
        Files.move(image(1), image(0));
        directory = Files.move(directory, folder.resolve("moved"));
        try (DiskArray array = writer()) {
            assertThat(array.health().state()).isEqualTo(ArrayStatus.State.HEALTHY);
            assertThat(get(array, "film")).isEqualTo(BYTES);
        }
    }

    @Test
    void aStrangersDiskAtAnOldPathIsMissingAndUntouched() throws IOException {
        try (DiskArray array = writer()) {
            put(array, "twice", BYTES, 1, 2);
            put(array, "once", BYTES, 1, 1);
        }
        Files.move(
                TestArrays.create(folder.resolve("other"), 1, 10).resolve("disk-0.img"),
                image(2),
                StandardCopyOption.REPLACE_EXISTING);
        byte[] before = Files.readAllBytes(image(2));
        try (DiskArray array = writer()) {
            assertThat(array.warnings())
                    .anyMatch(warning -> warning.contains("Disk 2 is missing") && warning.contains("another array"));
            assertThat(array.health().state()).isEqualTo(ArrayStatus.State.DAMAGED);
            assertThat(get(array, "twice")).isEqualTo(BYTES);
            assertThatThrownBy(() -> get(array, "once")).hasMessageContaining("its disks are missing");
            TestArrays.remove(array, "once");
            put(array, "new", BYTES, 2, 3);
            assertThat(array.health().state()).isEqualTo(ArrayStatus.State.DEGRADED);
        }
        assertThat(image(2)).hasBinaryContent(before);
    }

    @Test
    void aFailedPutLosesNothingAndLeaksNothing() {
        try (DiskArray array = writer()) {
            put(array, "film", BYTES, 1, 2);
            long usedBytes = usedBytes(array);
            InputStream broken = new SequenceInputStream(new ByteArrayInputStream(BYTES), new PipedInputStream());

            assertThatThrownBy(() -> put(array, "film", new byte[9 << 20], 1, 2))
                    .isInstanceOf(ArrayFullException.class)
                    .hasMessageContaining("too full for 'film'");
            assertThatThrownBy(() -> put(array, new NewTitle("big", 9 << 20, 0, false), broken, Fakes.placer(1, 2)))
                    .hasMessageContaining("it needs 18 MiB");
            assertThatThrownBy(() ->
                            put(array, new NewTitle("vast", Long.MAX_VALUE, 0, false), broken, Fakes.placer(1, 2)))
                    .isInstanceOf(ArrayFullException.class);
            assertThatThrownBy(() -> put(array, new NewTitle("film", -1, 0, false), broken, Fakes.placer(1, 2)))
                    .hasMessageContaining("already has a title");
            assertThatThrownBy(() -> put(array, new NewTitle("cut", -1, 0, false), broken, Fakes.placer(1, 2)))
                    .hasMessageContaining("Cannot read the contents of 'cut'");

            assertThat(usedBytes(array)).isEqualTo(usedBytes);
            assertThat(get(array, "film")).isEqualTo(BYTES);
            TestArrays.remove(array, "film");
            put(array, "all", new byte[8 << 20], 1, 2);
            assertThat(usedBytes(array)).isEqualTo(16 << 20);
        }
    }

    @Test
    void thereIsOneWriterEvenThroughACopyOfTheDirectory() throws IOException {
        Path copy = Files.createDirectory(folder.resolve("copy"));
        Files.copy(directory.resolve(Catalog.FILE_NAME), copy.resolve(Catalog.FILE_NAME));
        for (int disk = 0; disk < 4; disk++) {
            Files.createSymbolicLink(copy.resolve("disk-" + disk + ".img"), image(disk));
        }
        try (DiskArray array = writer()) {
            assertThatThrownBy(this::writer).hasMessageContaining("Another process is writing");
            assertThatThrownBy(() -> DiskArray.open(copy, Access.EXCLUSIVE))
                    .hasMessageContaining("in use by another process");
            put(array, "film", BYTES, 1, 2);
        }
        assertThatThrownBy(() -> DiskArray.open(copy, Access.EXCLUSIVE))
                .hasMessageContaining("The catalog is older than");
    }
}
