package dev.platter.controller.store;

import static org.assertj.core.api.Assertions.assertThat;

import dev.platter.api.Layout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BlockSizesTest {
    @ParameterizedTest
    @CsvSource({"16, 4, 6, 16", "16, 10, 14, 40", "64, 10, 14, 64", "1, 10, 14, 1", "16, 10, 11, 16"})
    void onHardDisksAWideCodeGetsLongerBlocks(int arrayMebibytes, int need, int fragments, int mebibytes) {
        assertThat(BlockSizes.forCode(arrayMebibytes << 20, new Layout(need, fragments, fragments, Layout.ANY_DISKS)))
                .isEqualTo(mebibytes << 20);
    }
}
