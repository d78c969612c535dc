package dev.platter.strategies.news;

import static org.assertj.core.api.Assertions.assertThat;

import dev.platter.api.ArrayState;
import dev.platter.api.Batch;
import dev.platter.api.Layout;
import dev.platter.api.Placement;
import dev.platter.api.Plan;
import dev.platter.api.Request;
import dev.platter.api.Retrieval;
import dev.platter.api.Title;
import dev.platter.testkit.Batches;
import dev.platter.testkit.DiskArrays;
import dev.platter.testkit.Plans;
import dev.platter.testkit.Strategies;
import dev.platter.testkit.ThesisDisk;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RoundsTest {
    /** By Hall's theorem, the most that can be matched is the smallest cut, over all sets of disks. */
    @Test
    void matchingServesAsManyAsTheSmallestCutAllows() {
        for (int seed = 0; seed < 300; seed++) {
            int cap = 1 + seed % 4;
            Batch batch = new Batches(seed).random(new Layout(1, 1, 1 + seed % 3, Layout.ANY_DISKS), 7, 4 + 6 * cap);
            Plan plan = Plans.checked(Matching.STRATEGY.create(Map.of("cap", "" + cap), 1), batch);
            long smallestCut = IntStream.range(0, 1 << 7)
                    .mapToLong(set -> (long) cap * Integer.bitCount(set)
                            + batch.requests().stream()
                                    .filter(request -> request.fragments().stream()
                                            .anyMatch(copy -> (set >> copy.disk() & 1) == 0))
                                    .count())
                    .min()
                    .orElseThrow();
            assertThat(IntStream.range(0, 7).map(plan::readCount).max().orElseThrow())
                    .isLessThanOrEqualTo(cap);
            assertThat(IntStream.range(0, 7).map(plan::readCount).sum())
                    .as("seed %d", seed)
                    .isEqualTo(smallestCut);
        }
    }

    @Test
    void aConvoyDelaysStartsButNeverARunningStream() {
        ArrayState array = DiskArrays.equal(6);
        Placement placement = Strategies.placement("round-robin");
        Retrieval convoy = Convoy.STRATEGY.create(Map.of("cap", "2"), 1);
        RandomGenerator random = new SplittableRandom(1);
        Map<Long, Long> nextBlocks = new TreeMap<>();
        long streams = 0;
        int waits = 0;
        for (int round = 0; round < 400; round++) {
            while (nextBlocks.size() < 12) {
                nextBlocks.put(streams++, 0L);
            }
            List<Request> requests = new ArrayList<>();
            nextBlocks.forEach((stream, block) -> requests.add(new Request(
                    stream,
                    stream % 3,
                    block,
                    block == 0,
                    1,
                    placement.place(new Title(stream % 3, "clip", 1, 1), block, array, random).targets().stream()
                            .map(target -> ThesisDisk.fragment(target, 1))
                            .toList())));
            Collections.shuffle(requests, random);
            Plan plan = Plans.checked(convoy, new Batch(Collections.nCopies(6, ThesisDisk.IDLE), requests));
            assertThat(IntStream.range(0, 6).map(plan::readCount)).allMatch(reads -> reads <= 2);
            for (int index = 0; index < requests.size(); index++) {
                Request request = requests.get(index);
                if (plan.isDeferred(index)) {
                    assertThat(request.starting()).isTrue();
                    waits++;
                } else if (nextBlocks.merge(request.stream(), 1L, Long::sum) > 8 + request.stream() % 5) {
                    nextBlocks.remove(request.stream());
                }
            }
        }
        assertThat(waits).isPositive();
        assertThat(streams).isGreaterThan(300);
    }
}
