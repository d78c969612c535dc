package dev.platter.controller.coding;

import static org.assertj.core.api.Assertions.assertThat;

import dev.platter.devices.Segments;
import dev.platter.devices.testing.Images;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ErasureCodeTest {
    @ParameterizedTest
    @CsvSource({
        "2,1", "2,2", "2,5", "3,2", "3,3", "4,2", "4,4", "5,3", "6,3", "8,3", "10,4", "12,4", "15,2", "16,4", "20,1"
    })
    void everyPatternOfUpToMLostFragmentsIsMadeAgain(int need, int parities) {
        byte[][] right = plainlyCoded(need, parities, 24, need);
        int patterns = 0;
        for (int lost = 1; lost < 1 << right.length; lost++) {
            if (Integer.bitCount(lost) <= parities) {
                int mask = lost;
                Map<Boolean, List<Integer>> isLost = IntStream.range(0, right.length)
                        .boxed()
                        .collect(Collectors.partitioningBy(each -> ((mask >> each) & 1) == 1));
                assertRebuilds(right, isLost.get(false).subList(0, need), isLost.get(true), Segments::of);
                patterns++;
            }
        }
        assertThat(patterns).isGreaterThanOrEqualTo(right.length);
    }

    @Property(tries = 150, seed = "11")
    void anyKFragmentsOfALargeCodeMakeAnyOthersHoweverTheMemoryIsCut(
            @ForAll @IntRange(min = 2, max = 64) int need,
            @ForAll @IntRange(min = 1, max = 8) int parities,
            @ForAll @IntRange(min = 2, max = 400) int words,
            @ForAll long seed) {
        byte[][] right = plainlyCoded(need, parities, 8 * words, seed);
        Random random = new Random(seed);
        List<Integer> order =
                new ArrayList<>(IntStream.range(0, right.length).boxed().toList());
        Collections.shuffle(order, random);
        assertRebuilds(
                right, order.subList(0, need), order.subList(need, need + 1 + random.nextInt(parities)), memory -> {
                    long cutByte = 8L * random.nextInt(1, words);
                    return new Segments(List.of(memory.asSlice(0, cutByte), memory.asSlice(cutByte)));
                });
    }

    @Test
    void theWidestCodeDecodesToo() {
        byte[][] right = plainlyCoded(250, 6, 16, 1);
        assertRebuilds(right, IntStream.range(6, 256).boxed().toList(), List.of(0, 1, 2, 3, 4, 5), Segments::of);
    }

    /** Stored titles depend on these numbers. */
    @Test
    void theExampleOfTheFormatHolds() {
        byte[][] coded = new PlainCoder(4, 6).encode(new byte[][] {{0x12}, {0x34}, {0x56}, {0x78}});
        assertThat(HexFormat.of().formatHex(new byte[] {coded[4][0], coded[5][0]}))
                .isEqualTo("0828");
    }

    private static byte[][] plainlyCoded(int need, int parities, int lengthBytes, long seed) {
        return new PlainCoder(need, need + parities)
                .encode(IntStream.range(0, need)
                        .mapToObj(each -> Images.randomBytes(lengthBytes, seed + each))
                        .toArray(byte[][]::new));
    }

    private static void assertRebuilds(
            byte[][] right, List<Integer> sources, List<Integer> targets, Function<MemorySegment, Segments> cut) {
        byte[][] held = Arrays.stream(right).map(byte[]::clone).toArray(byte[][]::new);
        targets.forEach(target -> Arrays.fill(held[target], (byte) 0x5A));
        new ErasureCode(sources.size(), right.length)
                .rebuild(sources, targets, fragment -> cut.apply(MemorySegment.ofArray(held[fragment])));
        assertThat(Arrays.deepEquals(held, right))
                .as("%s from %s", targets, sources)
                .isTrue();
    }
}
