package dev.platter.controller.streams;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.platter.api.Layout;
import dev.platter.controller.coding.BlockPart;
import dev.platter.controller.coding.PieceSums;
import dev.platter.controller.coding.StoredBlock;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReadCutsTest {
    private static final int MIB = 1 << 20;

    private final ReadCuts cuts = new ReadCuts(16 * MIB, 32 << 10, new Layout(4, 6, 6, Layout.ANY_DISKS), 0);

    @ParameterizedTest
    @CsvSource({"4, 0", "8, 0", "12, 0.667", "16, 1"})
    void longReadsTakeWholeCodedBlocksAsOftenAsAdmissionAssumes(int wantedMebibytes, double wholeShare) {
        double wantedBytes = wantedMebibytes * MIB;
        List<BlockPart> parts = readsOfBlocks(wantedBytes, cuts.mostBytes(wantedBytes));
        assertThat(parts.stream().filter(BlockPart::isWhole).count() / 2000.0).isCloseTo(wholeShare, within(0.03));
        assertThat(parts.stream().mapToInt(BlockPart::lengthBytes).average().orElseThrow())
                .isCloseTo(cuts.readBytes(wantedBytes), withinPercentage(5));
    }

    @Test
    void withoutMemoryForTheParitiesABlockIsReadInParts() {
        assertThat(readsOfBlocks(16 * MIB, 20 * MIB)).noneMatch(BlockPart::isWhole);
    }

    private List<BlockPart> readsOfBlocks(double wantedBytes, long mostBytes) {
        List<BlockPart> parts = new ArrayList<>();
        for (int index = 0; index < 2000; index++) {
            StoredBlock block = new StoredBlock(1, index, 16 * MIB, 0, 4, 6, List.of(), PieceSums.imagined(32 << 10));
            for (int atByte = 0; atByte < 16 * MIB; atByte = parts.getLast().toByte()) {
                parts.add(cuts.next(block, atByte, 16 * MIB, wantedBytes, mostBytes));
            }
        }
        return parts;
    }
}
