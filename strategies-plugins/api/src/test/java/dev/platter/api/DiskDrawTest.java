package dev.platter.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DiskDrawTest {
    private static final int DRAWS = 40_000;

    private final RandomGenerator random = new SplittableRandom(1);

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 6, 9, 12})
    void eachDiskIsDrawnInProportionToItsRoom(int count) {
        long[] rooms = LongStream.range(20, 36).toArray();
        double[] expected = Arrays.stream(rooms)
                .mapToDouble(
                        room -> (double) count * room / Arrays.stream(rooms).sum())
                .toArray();
        assertThat(inclusionShares(array(rooms), count)).containsExactly(expected, within(0.01));
    }

    @Test
    void aDiskOwedMoreThanEveryBlockGetsEveryBlock() {
        assertThat(inclusionShares(array(10, 100, 30, 0), 2))
                .containsExactly(new double[] {0.25, 1, 0.75, 0}, within(0.01));
    }

    @Test
    void aFasterDiskIsLikelierAndAFailedOneIsNeverDrawn() {
        List<DiskRoom> disks =
                List.of(new DiskRoom(9, 9, 10, true), new DiskRoom(9, 9, 30, true), new DiskRoom(9, 9, 30, false));
        assertThat(inclusionShares(new ArrayState(1, disks, List.of()), 1))
                .containsExactly(new double[] {0.25, 0.75, 0}, within(0.01));
    }

    @ParameterizedTest
    @CsvSource({"2, 1000 1000 2000", "2, 500 1500 1000 2000", "3, 2000 1000 1000 1500 500"})
    void unequalDisksAreFilledWholly(int copies, String slots) {
        long[] free = Arrays.stream(slots.split(" ")).mapToLong(Long::parseLong).toArray();
        while (Arrays.stream(free).filter(room -> room > 0).count() >= copies) {
            for (int disk : array(free).drawDisks(copies, random)) {
                free[disk]--;
            }
        }
        assertThat(free).containsOnly(0);
    }

    @Test
    void aFastDiskDoesNotStrandTheRoomOfASlowOne() {
        long[] free = {1000, 1000, 2000};
        double[] speeds = {100, 100, 20};
        while (Arrays.stream(free).filter(room -> room > 0).count() >= 2) {
            List<DiskRoom> disks = IntStream.range(0, free.length)
                    .mapToObj(disk -> new DiskRoom(disk < 2 ? 1000 : 2000, free[disk], speeds[disk], true))
                    .toList();
            for (int disk : new ArrayState(1, disks, List.of()).drawDisks(2, random)) {
                free[disk]--;
            }
        }
        assertThat(free).containsOnly(0);
    }

    @Test
    void saysHowManyDisksHaveRoom() {
        assertThatThrownBy(() -> array(5, 0, 0).drawDisks(2, random))
                .isInstanceOf(NoRoomException.class)
                .hasMessage("a block needs 2 different disks, and 1 of 3 have room");
    }

    private static ArrayState array(long... freeBytes) {
        List<DiskRoom> disks = Arrays.stream(freeBytes)
                .mapToObj(free -> new DiskRoom(10_000, free, 1, true))
                .toList();
        return new ArrayState(1, disks, List.of());
    }

    private double[] inclusionShares(ArrayState array, int count) {
        double[] shares = new double[array.disks().size()];
        for (int draw = 0; draw < DRAWS; draw++) {
            Arrays.stream(array.drawDisks(count, random)).distinct().forEach(disk -> shares[disk] += 1.0 / DRAWS);
        }
        return shares;
    }
}
