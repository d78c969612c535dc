package dev.platter.strategies.video;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/**
 * The distances in the paper's graph H, which joins two groups if they share a title. A dance between two groups takes at
 * least that many steps. Groups that are not connected are as far apart as there are groups.
 */
final class Distances {
    /** How far apart the groups are: first by the diameter, and then by the sum of all distances. */
    record Spread(int diameter, long total) implements Comparable<Spread> {
        @Override
        public int compareTo(Spread other) {
            return diameter != other.diameter
                    ? Integer.compare(diameter, other.diameter)
                    : Long.compare(total, other.total);
        }
    }

    private final int[][] steps;

    private Distances(int[][] steps) {
        this.steps = steps;
    }

    static Distances of(List<BitSet> neighbours) {
        int groups = neighbours.size();
        int[][] steps = new int[groups][groups];
        for (int from = 0; from < groups; from++) {
            Arrays.fill(steps[from], groups);
            BitSet reached = new BitSet(groups);
            BitSet edge = new BitSet(groups);
            edge.set(from);
            for (int distance = 0; !edge.isEmpty(); distance++) {
                reached.or(edge);
                BitSet next = new BitSet(groups);
                for (int group = edge.nextSetBit(0); group >= 0; group = edge.nextSetBit(group + 1)) {
                    steps[from][group] = distance;
                    next.or(neighbours.get(group));
                }
                next.andNot(reached);
                edge = next;
            }
        }
        return new Distances(steps);
    }

    int between(int first, int second) {
        return steps[first][second];
    }

    Spread spread() {
        return spreadJoining(0, new int[0]);
    }

    /** What the spread would be if the group were joined to the others, which are all joined to each other. */
    Spread spreadJoining(int group, int[] others) {
        int[] viaOthers = new int[steps.length];
        Arrays.fill(viaOthers, steps.length);
        for (int other : others) {
            Arrays.setAll(viaOthers, to -> Math.min(viaOthers[to], steps[other][to] + 1));
        }
        int diameter = 0;
        long total = 0;
        for (int from = 0; from < steps.length; from++) {
            for (int to = 0; to < from; to++) {
                int distance = Math.min(
                        steps[from][to],
                        Math.min(steps[from][group] + viaOthers[to], viaOthers[from] + steps[group][to]));
                diameter = Math.max(diameter, distance);
                total += distance;
            }
        }
        return new Spread(diameter, total);
    }
}
