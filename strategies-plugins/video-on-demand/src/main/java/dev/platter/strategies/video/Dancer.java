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
    void balance(Floor floor, Consumer<Floor.Path> danced) {
        int[] targets = targetLoads.of(floor);
        IntUnaryOperator excess = group -> floor.load(group) - targets[group];
        while (floor.groups().map(excess).max().orElse(0) > threshold) {
            Optional<Floor.Path> dance = floor.groups()
                    .filter(group -> excess.applyAsInt(group) > 0)
                    .boxed()
                    .sorted(Comparator.comparingInt(group -> -excess.applyAsInt(group)))
                    .flatMap(from -> floor.pathsFrom(new int[] {from}, floor::hasRoom).stream()
                            .filter(path -> excess.applyAsInt(path.group()) < 0)
                            .min(Comparator.comparingInt(path -> excess.applyAsInt(path.group())))
                            .stream())
                    .findFirst();
            if (dance.isEmpty()) {
                return;
            }
            floor.shift(dance.get());
            danced.accept(dance.get());
        }
    }

    /** Frees a place on one of these full groups. It may pass other full ones, since all its handovers happen at once. */
    static void makeRoom(Floor floor, int[] groups, Consumer<Floor.Path> danced) {
        floor.pathsFrom(groups, _ -> true).stream()
                .filter(path -> floor.hasRoom(path.group()))
                .findFirst()
                .ifPresent(dance -> {
                    floor.shift(dance);
                    danced.accept(dance);
                });
    }
}
