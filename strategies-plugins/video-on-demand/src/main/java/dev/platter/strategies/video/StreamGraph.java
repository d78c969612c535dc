package dev.platter.strategies.video;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Which group plays which stream, and the paper's graph G: an arc leads wherever one of a group's streams could go. */
final class StreamGraph {
    /** Above any first difference of the penalty below a group's capacity. */
    private static final double OVERLOAD_PENALTY = 10;

    /** One stream's group, among those that have its title. */
    static final class Seat {
        final long title;
        int[] choices;
        int group;

        Seat(long title, int[] choices, int group) {
            this.title = title;
            this.choices = choices;
            this.group = group;
        }
    }

    /** The shortest way to a group, as its last handover and those before. The way to the start itself has no seat. */
    record Path(int group, @Nullable Seat seat, @Nullable Path before, int length) {}

    private final int[] capacities;
    private final List<Set<Seat>> seated;

    StreamGraph(int[] capacities) {
        this.capacities = capacities;
        seated = Arrays.stream(capacities)
                .<Set<Seat>>mapToObj(_ -> new LinkedHashSet<>())
                .toList();
    }

    StreamGraph copy() {
        StreamGraph copy = new StreamGraph(capacities);
        seated.forEach(seats -> seats.forEach(seat -> copy.add(new Seat(seat.title, seat.choices, seat.group))));
        return copy;
    }

    IntStream groups() {
        return IntStream.range(0, capacities.length);
    }

    int load(int group) {
        return seated.get(group).size();
    }

    int[] loads() {
        return groups().map(this::load).toArray();
    }

    boolean hasRoom(int group) {
        return load(group) < capacities[group];
    }

    /** What one more stream adds, at this load, to the paper's penalty F(x) = x / (L (L + 1 - x)). */
    double firstDifference(int group, int load) {
        double capacity = capacities[group];
        return load >= capacity
                ? OVERLOAD_PENALTY + load - capacity
                : (capacity + 1) / (capacity * (capacity - load) * (capacity + 1 - load));
    }

    /** The greedy choice: the group whose penalty rises least. */
    int cheapest(int[] choices) {
        return Arrays.stream(choices)
                .boxed()
                .min(Comparator.comparingDouble(group -> firstDifference(group, load(group))))
                .orElseThrow();
    }

    void add(Seat seat) {
        seated.get(seat.group).add(seat);
    }

    void remove(Seat seat) {
        seated.get(seat.group).remove(seat);
    }

    /** The shortest paths from these groups to all that they reach through passable ones, the shortest first. */
    List<Path> pathsFrom(int[] starts, IntPredicate passable) {
        BitSet seen = new BitSet();
        List<Path> paths = new ArrayList<>();
        for (int start : starts) {
            // A group is named twice if it holds two copies of a block.
            if (!seen.get(start)) {
                seen.set(start);
                paths.add(new Path(start, null, null, 0));
            }
        }
        for (int next = 0; next < paths.size() && paths.size() < capacities.length; next++) {
            Path path = paths.get(next);
            for (Seat seat : seated.get(path.group())) {
                for (int group : seat.choices) {
                    if (!seen.get(group) && passable.test(group)) {
                        seen.set(group);
                        paths.add(new Path(group, seat, path, path.length() + 1));
                    }
                }
            }
        }
        return paths;
    }

    /** Hands one stream over along each arc. Only the two ends change their load. */
    void shift(Path path) {
        for (Path step = path; step != null; step = step.before()) {
            Seat seat = step.seat();
            if (seat != null) {
                remove(seat);
                seat.group = step.group();
                add(seat);
            }
        }
    }
}
