package dev.platter.strategies.video;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.platter.api.Batch;
import dev.platter.api.Fragment;
import dev.platter.api.Plan;
import dev.platter.api.Request;
import dev.platter.api.Retrieval;
import dev.platter.testkit.Plans;
import dev.platter.testkit.ThesisDisk;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class DancingTest {
    /** Table 2, in which disk 0 is unused so that the numbers are the paper's. */
    private static final List<List<Integer>> TABLE_2 =
            List.of(List.of(1, 2, 3), List.of(2, 5), List.of(3, 4), List.of(5, 6));

    @Test
    void thePapersExampleDancesFrom1Over2And5To6() {
        StreamGraph graph = new StreamGraph(new int[] {1, 4, 4, 4, 4, 4, 4});
        // Title, group and streams. The last title plays on 5, as the arc from 5 to 6 requires.
        int[][] playing = {{0, 1, 4}, {0, 2, 2}, {0, 3, 3}, {1, 2, 1}, {1, 5, 2}, {3, 5, 1}, {3, 6, 2}};
        for (int[] row : playing) {
            int[] choices =
                    TABLE_2.get(row[0]).stream().mapToInt(Integer::intValue).toArray();
            IntStream.range(0, row[2]).forEach(_ -> graph.add(new StreamGraph.Seat(row[0], choices, row[1])));
        }
        List<String> dances = new ArrayList<>();

        new Dancer(TargetLoads.EXACT, 0).balance(graph, dance -> dances.add(describe(dance)));

        assertThat(dances).containsExactly("1 -title 0-> 2 -title 1-> 5 -title 3-> 6");
        assertThat(graph.loads()).containsExactly(0, 3, 3, 3, 0, 3, 3);
    }

    @Test
    void exactTargetsHaveTheLeastPenaltyOfAllSeatings() {
        RandomGenerator random = new SplittableRandom(1);
        for (int trial = 0; trial < 200; trial++) {
            int[] capacities = random.ints(4, 8, 14).toArray();
            StreamGraph graph = new StreamGraph(capacities);
            List<int[]> streams = Stream.generate(() -> random.ints(0, 4)
                            .distinct()
                            .limit(random.nextInt(1, 3))
                            .toArray())
                    .limit(8)
                    .toList();
            streams.forEach(choices -> graph.add(new StreamGraph.Seat(0, choices, choices[0])));
            double least = IntStream.range(0, 1 << 8)
                    .mapToDouble(seating -> {
                        int[] loads = new int[4];
                        IntStream.range(0, 8)
                                .forEach(stream -> loads[
                                        streams.get(stream)[(seating >> stream & 1) % streams.get(stream).length]]++);
                        return penalty(loads, capacities);
                    })
                    .min()
                    .orElseThrow();

            assertThat(penalty(TargetLoads.EXACT.of(graph), capacities)).isCloseTo(least, within(1e-12));
            assertThat(penalty(TargetLoads.SHORTCUT.of(graph), capacities)).isLessThanOrEqualTo(least + 1e-12);
        }
    }

    /** The paper's first example: a title that only group 0 has arrives when that is full. */
    @Test
    void dancingAdmitsAStreamThatGreedyLeavesWaiting() {
        List<Request> requests = List.of(request(0, 0, 1), request(1, 1, 2), request(2, 2, 3), request(3, 0));
        Batch batch = new Batch(Collections.nCopies(4, ThesisDisk.IDLE), requests);

        assertThat(Plans.checked(GroupRetrieval.GREEDY.create(Map.of("cap", "1"), 1), batch)
                        .isDeferred(3))
                .isTrue();
        Plan danced = Plans.checked(GroupRetrieval.DANCING.create(Map.of("cap", "1"), 1), batch);
        assertThat(danced.remarks()).containsExactly("dance of length 3");
        assertThat(IntStream.range(0, 4).map(danced::readCount)).containsOnly(1);
    }

    @Test
    void aWaitingStreamIsServedWhenNoSeatedOneAsks() {
        Retrieval greedy = GroupRetrieval.GREEDY.create(Map.of("cap", "1"), 1);
        Plans.checked(greedy, new Batch(List.of(ThesisDisk.IDLE), List.of(request(0, 0))));

        assertThat(Plans.checked(greedy, new Batch(List.of(ThesisDisk.IDLE), List.of(request(1, 0))))
                        .isDeferred(0))
                .isFalse();
    }

    @Test
    void aBlockWithTwoCopiesInOneGroupIsGivenRoomToo() {
        StreamGraph graph = new StreamGraph(new int[] {1, 1});
        graph.add(new StreamGraph.Seat(0, new int[] {0, 1}, 0));
        Dancer.makeRoom(graph, new int[] {0, 0}, _ -> {});
        assertThat(graph.loads()).containsExactly(0, 1);
    }

    @Test
    void runningStreamsKeepTheirGroupsWhenTheArrayGrows() {
        Retrieval greedy = GroupRetrieval.GREEDY.create(Map.of("cap", "1"), 1);
        List<Request> requests = List.of(request(0, 0), request(1, 0, 1));
        Plans.checked(greedy, new Batch(Collections.nCopies(2, ThesisDisk.IDLE), requests));
        Plan grown = Plans.checked(greedy, new Batch(Collections.nCopies(3, ThesisDisk.IDLE), requests.reversed()));
        assertThat(Plans.fractions(grown)).containsExactly(List.of(0.0, 1.0), List.of(1.0));
    }

    private static Request request(int stream, int... disks) {
        return new Request(
                stream,
                stream,
                0,
                true,
                1,
                Arrays.stream(disks).mapToObj(disk -> new Fragment(disk, 20)).toList());
    }

    private static double penalty(int[] loads, int[] capacities) {
        return IntStream.range(0, loads.length)
                .mapToDouble(group -> loads[group] / (capacities[group] * (capacities[group] + 1.0 - loads[group])))
                .sum();
    }

    private static String describe(StreamGraph.Path path) {
        return (path.before() == null ? "" : describe(path.before()) + " -title " + path.seat().title + "-> ")
                + path.group();
    }
}
