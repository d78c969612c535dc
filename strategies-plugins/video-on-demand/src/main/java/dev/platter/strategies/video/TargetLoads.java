package dev.platter.strategies.video;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;

/** The ways to work out how many streams each group should have. */
enum TargetLoads {
    /**
     * The class-constrained allocation (2.2), in its incremental form: it starts from the present seating, and shifts
     * streams along paths while that lowers the total penalty. The penalty is convex, so it ends at the optimum.
     */
    EXACT {
        @Override
        int[] of(Floor actual) {
            Floor floor = actual.copy();
            boolean improved = true;
            while (improved) {
                improved = improve(floor);
            }
            return floor.loads();
        }
    },
    /** As if every group had every title (2.4). Of equal choices, the group that has the stream now keeps it. */
    SHORTCUT {
        @Override
        int[] of(Floor floor) {
            int[] targets = new int[floor.loads().length];
            Queue<Integer> cheapest = new PriorityQueue<>(
                    Comparator.comparingDouble((Integer group) -> floor.firstDifference(group, targets[group]))
                            .thenComparingInt(group -> -floor.load(group))
                            .thenComparing(Comparator.naturalOrder()));
            floor.groups().forEach(cheapest::add);
            for (int left = Arrays.stream(floor.loads()).sum(); left > 0; left--) {
                int group = cheapest.remove();
                targets[group]++;
                cheapest.add(group);
            }
            return targets;
        }
    };

    abstract int[] of(Floor floor);

    private static boolean improve(Floor floor) {
        // Whatever a dearer group reaches in vain is of no use to a cheaper one either.
        BitSet useless = new BitSet();
        List<Integer> dearestFirst = floor.groups()
                .filter(group -> floor.load(group) > 0)
                .boxed()
                .sorted(Comparator.comparingDouble(group -> -floor.firstDifference(group, floor.load(group) - 1)))
                .toList();
        for (int from : dearestFirst) {
            if (useless.get(from)) {
                continue;
            }
            List<Floor.Path> paths = floor.pathsFrom(new int[] {from}, group -> !useless.get(group));
            Floor.Path best = Collections.min(
                    paths,
                    Comparator.comparingDouble(path -> floor.firstDifference(path.group(), floor.load(path.group()))));
            if (floor.firstDifference(best.group(), floor.load(best.group()))
                    < floor.firstDifference(from, floor.load(from) - 1)) {
                floor.shift(best);
                return true;
            }
            paths.forEach(path -> useless.set(path.group()));
        }
        return false;
    }
}
