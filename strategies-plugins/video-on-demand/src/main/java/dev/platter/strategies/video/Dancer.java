package dev.platter.strategies.video;

import java.util.Comparator;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.IntUnaryOperator;

/**
 * Hands streams over from group to group, along shortest paths. Paper: 2.3.
 *
 * @param threshold how many streams the most overloaded group may have above its target
 */
record Dancer(TargetLoads targetLoads, int threshold) {
    /** The paper's MAIN and DANCE. */
    void balance(StreamGraph graph, Consumer<StreamGraph.Path> danced) {
        int[] targets = targetLoads.of(graph);
        IntUnaryOperator excess = group -> graph.load(group) - targets[group];
        while (graph.groups().map(excess).max().orElse(0) > threshold) {
            Optional<StreamGraph.Path> dance = graph.groups()
                    .filter(group -> excess.applyAsInt(group) > 0)
                    .boxed()
                    .sorted(Comparator.comparingInt(group -> -excess.applyAsInt(group)))
                    .flatMap(from -> graph.pathsFrom(new int[] {from}, graph::hasRoom).stream()
                            .filter(path -> excess.applyAsInt(path.group()) < 0)
                            .min(Comparator.comparingInt(path -> excess.applyAsInt(path.group())))
                            .stream())
                    .findFirst();
            if (dance.isEmpty()) {
                return;
            }
            graph.shift(dance.get());
            danced.accept(dance.get());
        }
    }

    /** Frees a place on one of these full groups. It may pass other full ones, since all its handovers happen at once. */
    static void makeRoom(StreamGraph graph, int[] groups, Consumer<StreamGraph.Path> danced) {
        graph.pathsFrom(groups, _ -> true).stream()
                .filter(path -> graph.hasRoom(path.group()))
                .findFirst()
                .ifPresent(dance -> {
                    graph.shift(dance);
                    danced.accept(dance);
                });
    }
}
