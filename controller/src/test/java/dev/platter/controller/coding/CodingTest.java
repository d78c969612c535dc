package dev.platter.controller.coding;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.platter.api.Batch;
import dev.platter.api.Disk;
import dev.platter.api.Fragment;
import dev.platter.api.Plan;
import dev.platter.api.Request;
import dev.platter.controller.plugin.Planner;
import dev.platter.controller.testing.Fakes;
import dev.platter.devices.Segments;
import dev.platter.devices.testing.Images;
import java.lang.foreign.MemorySegment;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CodingTest {
    @Property(tries = 400, seed = "7")
    void anyCheckedPlanRebuildsTheBlockFromItsSpansAlone(
            @ForAll @IntRange(min = 1, max = 6) int need,
            @ForAll @IntRange(min = 0, max = 4) int spare,
            @ForAll @IntRange(min = 1, max = 200_000) int lengthBytes,
            @ForAll long seed) {
        int count = need + spare;
        byte[] bytes = Images.randomBytes(lengthBytes, seed);
        List<Slot> slots = IntStream.range(0, count)
                .mapToObj(fragment -> new Slot(fragment, fragment, 0))
                .toList();
        StoredBlock block = new StoredBlock(
                1, 0, lengthBytes, Coding.checksum(MemorySegment.ofArray(bytes), lengthBytes), need, count, slots);
        MemorySegment stored = MemorySegment.ofArray(Images.randomBytes((int) block.bufferBytes(), 1))
                .copyFrom(MemorySegment.ofArray(bytes));
        Coding.encode(block, stored);

        Batch batch = new Batch(
                Collections.nCopies(count, new Disk(1, 1)),
                List.of(new Request(
                        need,
                        slots.stream().map(slot -> new Fragment(slot.disk(), 1)).toList())));
        Plan plan = new Planner("splitting", Fakes.splitting(seed)).plan(batch);
        List<Span> spans = Span.cut(BlockPart.whole(block), slots, fragment -> plan.fraction(0, fragment));
        MemorySegment read = MemorySegment.ofArray(Images.randomBytes((int) block.bufferBytes(), 2));
        for (Span span : spans) {
            int fragment = span.slot().fragment();
            MemorySegment.copy(
                    block.fragmentIn(stored, fragment),
                    span.fromByte(),
                    block.fragmentIn(read, fragment),
                    span.fromByte(),
                    span.lengthBytes());
            assertThat((double) span.lengthBytes())
                    .isCloseTo(plan.fraction(0, fragment) * block.fragmentBytes(), within(4096.0));
        }

        assertThat(spans.stream().mapToInt(Span::lengthBytes).sum()).isEqualTo(need * block.fragmentBytes());
        assertThat(new Verifier(BlockPart.whole(block)).accepts(spans, Segments.of(read)))
                .isTrue();
        assertThat(read.asSlice(0, lengthBytes).mismatch(MemorySegment.ofArray(bytes)))
                .isEqualTo(-1);
    }

    @Test
    void theChecksumIsCrc32c() {
        assertThat(Coding.checksum(MemorySegment.ofArray("123456789".getBytes(UTF_8)), 9))
                .isEqualTo(0xE3069283);
    }

    @ParameterizedTest
    @CsvSource({"1, 1e-7, 0", "0.9999999, 0, 0", "0.3333333, 0.3333333, 0.3333333", "0.5, 0.5000005, 1e-9"})
    void roundingInAPlanNeverLosesOrRepeatsAPage(double first, double second, double third) {
        List<Slot> slots = List.of(new Slot(0, 0, 0), new Slot(1, 1, 0), new Slot(2, 2, 0));
        double[] fractions = {first, second, third};
        int covered = 0;
        for (Span span : Span.cut(
                BlockPart.whole(new StoredBlock(1, 0, 256 << 20, 0, 1, 3, slots)), slots, index -> fractions[index])) {
            assertThat(span.fromByte()).isEqualTo(covered);
            covered = span.toByte();
        }
        assertThat(covered).isEqualTo(256 << 20);
    }
}
