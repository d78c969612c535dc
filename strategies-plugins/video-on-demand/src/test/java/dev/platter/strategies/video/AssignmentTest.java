package dev.platter.strategies.video;

import static org.assertj.core.api.Assertions.assertThat;

import dev.platter.api.ArrayState;
import dev.platter.api.Peer;
import dev.platter.api.Placement;
import dev.platter.api.Target;
import dev.platter.api.Title;
import dev.platter.testkit.DiskArrays;
import dev.platter.testkit.Strategies;
import dev.platter.testkit.ThesisDisk;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class AssignmentTest {
    private static final long TITLE_BYTES = 1 << 30;
    private static final double[] TABLE_3 = {16, 13, 11, 10, 9, 9, 9, 8, 8, 4, 3};
    /** The matrix of the paper's 3.3, with groups counted from 0. */
    private static final List<List<Integer>> PAPERS_GROUPS = List.of(
            List.of(0, 1, 2, 3),
            List.of(0, 4, 5),
            List.of(1, 6, 7),
            List.of(2, 8, 9),
            List.of(3, 10),
            List.of(4, 11),
            List.of(5, 12),
            List.of(6, 11),
            List.of(8, 12),
            List.of(9),
            List.of(7));

    private static final Map<String, String> EXAMPLE = Map.of("copies", "2.27", "titles", "2");

    @Test
    void websterGivesTheCopiesOfTable3() {
        assertThat(new Webster(25.0 / 11, 1, 13).apportion(Film.ranked(array(13, TABLE_3, Map.of()))))
                .containsExactly(4, 3, 3, 3, 2, 2, 2, 2, 2, 1, 1);
    }

    @Test
    void cllfBuildsThePapersCliqueTreeAndReachesItsDiameter() {
        List<List<Integer>> groups = placeAll(Strategies.placement("cllf", EXAMPLE), array(13, TABLE_3, Map.of()));

        assertThat(groups.subList(0, 7)).isEqualTo(PAPERS_GROUPS.subList(0, 7));
        assertThat(groups).map(List::size).containsExactly(4, 3, 3, 3, 2, 2, 2, 2, 2, 1, 1);
        assertThat(diameter(groups, 13)).isEqualTo(diameter(PAPERS_GROUPS, 13)).isEqualTo(4);
        assertAtMostTwoOnAGroup(groups);
        assertThat(diameter(placeAll(Strategies.placement("llf", EXAMPLE), array(13, TABLE_3, Map.of())), 13))
                .isGreaterThan(4);
    }

    @Test
    void titlesThatArriveOneByOneLieAsIfPlacedTogether() {
        Map<Integer, List<Integer>> stored = new TreeMap<>();
        for (int title : List.of(9, 2, 0, 10, 5, 7, 1, 3, 8, 6, 4)) {
            stored.put(
                    title,
                    placeAll(Strategies.placement("cllf", EXAMPLE), array(13, TABLE_3, stored))
                            .get(title));
        }
        assertThat(List.copyOf(stored.values()))
                .isEqualTo(placeAll(Strategies.placement("cllf", EXAMPLE), array(13, TABLE_3, Map.of())));
    }

    @Test
    void aRevisionKeepsToItsLimitAndOtherwiseReachesWebstersCopies() {
        double[] reversed =
                IntStream.range(0, 11).mapToDouble(title -> TABLE_3[10 - title]).toArray();
        ArrayState array = array(13, reversed, byTitle(PAPERS_GROUPS));
        for (String name : List.of("llf", "cllf", "popularity")) {
            for (int limit : List.of(0, 1, 3, 8, 100)) {
                List<List<Integer>> after = revise(
                        Strategies.placement(name, name.equals("popularity") ? Map.of("copies", "2.27") : EXAMPLE),
                        array,
                        limit);
                long newCopies = IntStream.range(0, 11)
                        .mapToLong(title -> after.get(title).stream()
                                .filter(group -> !PAPERS_GROUPS.get(title).contains(group))
                                .count())
                        .sum();
                assertThat(newCopies).as(name).isBetween((long) Math.min(limit, 1), (long) limit);
                assertThat(after.stream().mapToInt(List::size).sum()).as(name).isEqualTo(25);
                if (limit == 100) {
                    assertThat(after).as(name).map(List::size).containsExactly(1, 1, 2, 2, 2, 2, 2, 3, 3, 3, 4);
                }
                if (!name.equals("popularity")) {
                    assertAtMostTwoOnAGroup(after);
                }
            }
        }
    }

    @Test
    void escapeConnectsGroupsThatWereApart() {
        List<List<Integer>> apart = List.of(List.of(0, 1), List.of(0, 1), List.of(2, 3), List.of(2, 3));
        ArrayState array = array(4, new double[] {1, 1, 1, 1}, byTitle(apart));
        Placement cllf = Strategies.placement("cllf", Map.of("titles", "2"));

        assertThat(revise(cllf, array, 1)).isEqualTo(apart);
        assertThat(diameter(revise(cllf, array, 2), 4)).isEqualTo(2);
    }

    @Test
    void popularityPutsMoreWantedTitlesFurtherOut() {
        ArrayState array = array(13, new double[] {1, 8, 3}, Map.of());
        Placement placement = Strategies.placement("popularity");
        List<DoubleSummaryStatistics> positions = array.titles().stream()
                .map(title -> IntStream.range(0, 200)
                        .boxed()
                        .flatMap(block ->
                                placement.place(title, block, array, new SplittableRandom(block)).targets().stream())
                        .mapToDouble(Target::position)
                        .summaryStatistics())
                .toList();

        assertThat(positions).map(each -> each.getCount() / 200).containsExactly(1L, 4L, 1L);
        assertThat(positions.get(1).getMax()).isLessThan(positions.get(2).getMin());
        assertThat(positions.get(2).getMax()).isLessThan(positions.get(0).getMin());
    }

    private static void assertAtMostTwoOnAGroup(List<List<Integer>> groups) {
        assertThat(groups.stream()
                        .flatMap(List::stream)
                        .collect(Collectors.groupingBy(group -> group, Collectors.counting()))
                        .values())
                .allMatch(titles -> titles <= 2);
    }

    private static Map<Integer, List<Integer>> byTitle(List<List<Integer>> groups) {
        return IntStream.range(0, groups.size()).boxed().collect(Collectors.toMap(title -> title, groups::get));
    }

    private static ArrayState array(int disks, double[] demands, Map<Integer, List<Integer>> stored) {
        List<Peer> peers = IntStream.range(0, demands.length)
                .mapToObj(title -> new Peer(
                        new Title(title, Character.toString('A' + title), TITLE_BYTES, demands[title]),
                        stored.getOrDefault(title, List.of()).stream()
                                .map(disk -> new Target(disk, 0.5))
                                .toList()))
                .toList();
        return new ArrayState(
                ThesisDisk.BLOCK_BYTES,
                DiskArrays.equal(disks).disks(),
                peers.stream().map(Peer::title).toList(),
                peers);
    }

    private static List<List<Integer>> placeAll(Placement placement, ArrayState array) {
        return array.titles().stream()
                .map(title -> disks(placement
                        .place(title, 0, array, new SplittableRandom(1))
                        .targets()))
                .toList();
    }

    private static List<List<Integer>> revise(Placement placement, ArrayState array, int limit) {
        return placement.revise(array, limit).stream()
                .sorted(Comparator.comparingLong(revision -> revision.title().id()))
                .map(revision -> disks(revision.blocks()
                        .place(
                                0,
                                array.peers().get((int) revision.title().id()).firstBlock(),
                                array,
                                new SplittableRandom(1))))
                .toList();
    }

    private static List<Integer> disks(List<Target> targets) {
        return targets.stream().map(Target::disk).sorted().toList();
    }

    /** By Floyd and Warshall, so that it shares nothing with the placement. */
    private static int diameter(List<List<Integer>> groupsByTitle, int groups) {
        int[][] steps = new int[groups][groups];
        Arrays.stream(steps).forEach(row -> Arrays.fill(row, 99));
        groupsByTitle.forEach(clique ->
                clique.forEach(from -> clique.forEach(to -> steps[from][to] = from.equals(to) ? 0 : 1)));
        for (int via = 0; via < groups; via++) {
            for (int[] row : steps) {
                for (int to = 0; to < groups; to++) {
                    row[to] = Math.min(row[to], row[via] + steps[via][to]);
                }
            }
        }
        return Arrays.stream(steps).flatMapToInt(Arrays::stream).max().orElseThrow();
    }
}
