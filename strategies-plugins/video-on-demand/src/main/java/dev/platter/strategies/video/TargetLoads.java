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
        int[] of(StreamGraph actual) {
            StreamGraph graph = actual.copy();
            boolean improved = true;
            while (improved) {
                improved = improve(graph);
            }
            return graph.loads();
        }
    },
    /** As if every group had every title (2.4). Of equal choices, the group that has the stream now keeps it. */
    SHORTCUT {
        @Override
        int[] of(StreamGraph graph) {
            int[] targets = new int[graph.loads().length];
            Queue<Integer> cheapest = new PriorityQueue<>(
                    Comparator.comparingDouble((Integer group) -> graph.firstDifference(group, targets[group]))
                            .thenComparingInt(group -> -graph.load(group))
                            .thenComparing(Comparator.naturalOrder()));
            graph.groups().forEach(cheapest::add);
            for (int left = Arrays.stream(graph.loads()).sum(); left > 0; left--) {
                int group = cheapest.remove();
                targets[group]++;
                cheapest.add(group);
            }
            return targets;
        }
    };

    abstract int[] of(StreamGraph graph);

    private static boolean improve(StreamGraph graph) {
        // Whatever a dearer group reaches in vain is of no use to a cheaper one either.
        BitSet useless = new BitSet();
        List<Integer> dearestFirst = graph.groups()
                .filter(group -> graph.load(group) > 0)
                .boxed()
                .sorted(Comparator.comparingDouble(group -> -graph.firstDifference(group, graph.load(group) - 1)))
                .toList();
        for (int from : dearestFirst) {
            if (useless.get(from)) {
                continue;
            }
            List<StreamGraph.Path> paths = graph.pathsFrom(new int[] {from}, group -> !useless.get(group));
            StreamGraph.Path best = Collections.min(
                    paths,
                    Comparator.comparingDouble(path -> graph.firstDifference(path.group(), graph.load(path.group()))));
            if (graph.firstDifference(best.group(), graph.load(best.group()))
                    < graph.firstDifference(from, graph.load(from) - 1)) {
                graph.shift(best);
                return true;
            }
            paths.forEach(path -> useless.set(path.group()));
        }
        return false;
    }
}
