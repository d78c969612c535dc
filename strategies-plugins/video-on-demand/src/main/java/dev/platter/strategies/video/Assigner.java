package dev.platter.strategies.video;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** The greedy steps that give titles their groups. A copy for which no group has room is left out. Paper: 3.3 and 3.4. */
record Assigner(Arrangement arrangement) {
    /**
     * Covers the empty groups with a tree of cliques. Each title in turn fills a new node, and puts one connection copy in
     * the node nearest to the root that has room.
     */
    void cliqueTree() {
        // Parents are taken in order of creation, so this list is also in order of depth.
        List<List<Integer>> nodes = new ArrayList<>();
        for (int film : replicated()) {
            Optional<Integer> connection = nodes.stream()
                    .flatMap(node -> arrangement.leastLoaded(film, node.stream().mapToInt(Integer::intValue)).stream())
                    .findFirst();
            List<Integer> node = arrangement
                    .groups()
                    .filter(group -> arrangement.isEmpty(group) && arrangement.fits(film, group))
                    .limit(arrangement.lacking(film) - (connection.isPresent() ? 1L : 0L))
                    .boxed()
                    .toList();
            if (!node.isEmpty()) {
                connection.ifPresent(group -> arrangement.add(film, group));
                node.forEach(group -> arrangement.add(film, group));
                nodes.add(node);
            }
        }
    }

    /** ADD: pairs of copies join the groups that are furthest apart, and odd ones go where they shorten most. */
    void add() {
        for (int film : replicated()) {
            boolean added = true;
            while (added && arrangement.lacking(film) >= 2) {
                added = addPair(film);
            }
        }
        for (int film : replicated()) {
            if (arrangement.lacking(film) > 0) {
                addOne(film);
            }
        }
    }

    /** LLF: every copy that is still lacking goes to the least loaded group. */
    void leastLoadedFirst() {
        for (int film : arrangement.films().toArray()) {
            for (int lacking = arrangement.lacking(film); lacking > 0; lacking--) {
                arrangement.leastLoaded(film, arrangement.groups()).ifPresent(group -> arrangement.add(film, group));
            }
        }
    }

    /** DELETE: drops the surplus copies from the most loaded groups, if asked to only among those whose loss parts least. */
    void delete(boolean keepsConnected) {
        for (int film : arrangement.films().toArray()) {
            while (arrangement.lacking(film) < 0) {
                Map<Integer, Distances.Spread> without = new TreeMap<>();
                for (int group : arrangement.groupsOf(film)) {
                    arrangement.remove(film, group);
                    without.put(group, keepsConnected ? arrangement.distances().spread() : new Distances.Spread(0, 0));
                    arrangement.add(film, group);
                }
                arrangement.remove(
                        film,
                        firstBy(without, Comparator.comparingDouble(group -> -arrangement.load(group)))
                                .orElseThrow());
            }
        }
    }

    private boolean addPair(int film) {
        record Pair(int first, int second) {}
        Distances distances = arrangement.distances();
        int[] open = withRoomFor(film);
        Optional<Pair> best = Arrays.stream(open)
                .boxed()
                .flatMap(first -> Arrays.stream(open)
                        .filter(second -> second > first)
                        .mapToObj(second -> new Pair(first, second)))
                .min(Comparator.comparingInt((Pair pair) -> -distances.between(pair.first(), pair.second()))
                        .thenComparingInt(pair ->
                                arrangement.connectivity(pair.first()) + arrangement.connectivity(pair.second()))
                        .thenComparingDouble(pair -> arrangement.load(pair.first()) + arrangement.load(pair.second())));
        best.ifPresent(pair -> {
            arrangement.add(film, pair.first());
            arrangement.add(film, pair.second());
        });
        return best.isPresent();
    }

    private void addOne(int film) {
        Distances distances = arrangement.distances();
        int[] holders = arrangement.groupsOf(film);
        Map<Integer, Integer> diameters = new TreeMap<>();
        for (int group : withRoomFor(film)) {
            diameters.put(group, distances.spreadJoining(group, holders).diameter());
        }
        firstBy(diameters, Comparator.comparingInt(arrangement::connectivity).thenComparingDouble(arrangement::load))
                .ifPresent(group -> arrangement.add(film, group));
    }

    private static <T extends Comparable<T>> Optional<Integer> firstBy(
            Map<Integer, T> scores, Comparator<Integer> ties) {
        return scores.entrySet().stream()
                .min(Map.Entry.<Integer, T>comparingByValue().thenComparing(Map.Entry::getKey, ties))
                .map(Map.Entry::getKey);
    }

    private int[] withRoomFor(int film) {
        return arrangement
                .groups()
                .filter(group -> arrangement.fits(film, group))
                .toArray();
    }

    private int[] replicated() {
        return arrangement.films().filter(arrangement::isReplicated).toArray();
    }
}
