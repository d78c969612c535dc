package dev.platter.strategies.video;

import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Which groups have a copy of which titles: the paper's matrix A. Titles go by rank, and groups by index. */
final class Arrangement {
    /** What one group offers: its room when it holds none of these titles, and its speed in any unit. */
    record Offer(long bytes, int titles, double speed) {}

    private final List<Film> films;
    private final List<Offer> offers;
    private final int[] wanted;
    private final List<BitSet> groupsByFilm;
    private final long[] usedBytes;
    private final int[] titles;
    private final int[] replicatedTitles;
    private final double[] demand;
    /** For each two groups, how many titles they share. */
    private final int[][] shared;

    private final List<BitSet> neighbours;

    /** An empty one. A copy is expected to carry its title's demand divided by the copies that are wanted. */
    Arrangement(List<Film> films, int[] wanted, List<Offer> offers) {
        this.films = films;
        this.wanted = wanted;
        this.offers = offers;
        groupsByFilm = films.stream().map(_ -> new BitSet()).toList();
        neighbours = offers.stream().map(_ -> new BitSet()).toList();
        usedBytes = new long[offers.size()];
        titles = new int[offers.size()];
        replicatedTitles = new int[offers.size()];
        demand = new double[offers.size()];
        shared = new int[offers.size()][offers.size()];
    }

    IntStream films() {
        return IntStream.range(0, films.size());
    }

    IntStream groups() {
        return IntStream.range(0, offers.size());
    }

    int groupCount() {
        return offers.size();
    }

    int[] groupsOf(int film) {
        return groupsByFilm.get(film).stream().toArray();
    }

    boolean holds(int film, int group) {
        return groupsByFilm.get(film).get(group);
    }

    boolean isReplicated(int film) {
        return wanted[film] > 1;
    }

    /** How many copies the title lacks; negative if it has too many. */
    int lacking(int film) {
        return wanted[film] - groupsByFilm.get(film).cardinality();
    }

    /** Whether the group could take a copy of the title. */
    boolean fits(int film, int group) {
        Offer offer = offers.get(group);
        return !holds(film, group)
                && titles[group] < offer.titles()
                && usedBytes[group] + films.get(film).bytes() <= offer.bytes();
    }

    boolean isEmpty(int group) {
        return titles[group] == 0;
    }

    /** The paper's M(j): the group's copies of titles that have several. */
    int connectivity(int group) {
        return replicatedTitles[group];
    }

    /** The group's forecast demand, relative to its speed. Rounded, so that the order of additions breaks no tie. */
    double load(int group) {
        return (float) (demand[group] / offers.get(group).speed());
    }

    double peakLoad() {
        return groups().mapToDouble(this::load).max().orElse(0);
    }

    /** Of those groups that could take the title, the least loaded. */
    Optional<Integer> leastLoaded(int film, IntStream candidates) {
        return candidates
                .filter(group -> fits(film, group))
                .boxed()
                .min(Comparator.comparingDouble(this::load).thenComparingInt(group -> titles[group]));
    }

    Distances distances() {
        return Distances.of(neighbours);
    }

    void add(int film, int group) {
        count(film, group, +1);
        groupsByFilm.get(film).set(group);
    }

    void remove(int film, int group) {
        groupsByFilm.get(film).clear(group);
        count(film, group, -1);
    }

    private void count(int film, int group, int change) {
        usedBytes[group] += change * films.get(film).bytes();
        titles[group] += change;
        replicatedTitles[group] += isReplicated(film) ? change : 0;
        demand[group] = titles[group] == 0
                ? 0
                : demand[group] + change * films.get(film).demand() / wanted[film];
        for (int other : groupsOf(film)) {
            shared[group][other] += change;
            shared[other][group] += change;
            neighbours.get(group).set(other, shared[group][other] > 0);
            neighbours.get(other).set(group, shared[group][other] > 0);
        }
    }
}
