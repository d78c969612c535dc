package dev.platter.controller.admission;

import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * What guaranteed streams ask of every period.
 *
 * @param blocksByKind by kind of title, so that single copies are counted apart
 * @param limitMillis the shortest time that any stream's blocks play for
 */
record Load(Map<String, Integer> blocksByKind, double limitMillis) {
    Load {
        blocksByKind = Collections.unmodifiableMap(new TreeMap<>(blocksByKind));
    }

    int blocks() {
        return blocksByKind.values().stream().mapToInt(Integer::intValue).sum();
    }

    Load scaled(double factor) {
        return new Load(
                blocksByKind.entrySet().stream()
                        .collect(Collectors.toMap(Map.Entry::getKey, each -> (int) (each.getValue() * factor))),
                limitMillis);
    }

    /** Whether it asks no more than the other, and gives no less time. */
    boolean isWithin(Load other) {
        return limitMillis >= other.limitMillis
                && blocksByKind.entrySet().stream()
                        .allMatch(each -> each.getValue() <= other.blocksByKind.getOrDefault(each.getKey(), 0));
    }
}
