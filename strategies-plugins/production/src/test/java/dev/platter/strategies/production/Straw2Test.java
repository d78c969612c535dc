package dev.platter.strategies.production;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.platter.api.ArrayState;
import dev.platter.api.DiskRoom;
import dev.platter.api.Placement;
import dev.platter.testkit.DiskArrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class Straw2Test {
    private static final int BLOCKS = 20_000;

    private final Placement placement = Straw2.STRATEGY.create(Map.of("copies", "1"), 1);

    @Test
    void aDiskTakesBlocksInProportionToItsCapacity() {
        ArrayState array = DiskArrays.of(List.of(new DiskRoom(100, 90, 50, true), new DiskRoom(300, 10, 5, true)));
        long onLarge = IntStream.range(0, BLOCKS)
                .filter(block -> disk(array, block) == 1)
                .count();
        assertThat((double) onLarge / BLOCKS).isCloseTo(0.75, within(0.01));
    }

    @Test
    void aNewDiskTakesItsShareAndNothingElseMoves() {
        ArrayState before = DiskArrays.equal(4);
        ArrayState after = DiskArrays.equal(5);
        int[] moved = IntStream.range(0, BLOCKS)
                .filter(block -> disk(before, block) != disk(after, block))
                .map(block -> disk(after, block))
                .toArray();
        assertThat(moved).containsOnly(4);
        assertThat((double) moved.length / BLOCKS).isCloseTo(0.2, within(0.01));
    }

    private int disk(ArrayState array, int block) {
        return placement
                .place(DiskArrays.TITLE, block, array, new SplittableRandom(block))
                .targets()
                .getFirst()
                .disk();
    }
}
