package dev.platter.controller.serve;

import dev.platter.api.Layout;
import dev.platter.controller.catalog.StoredTitle;
import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * What guaranteed streams ask of every period.
 *
 * @param blocksByPlacement by {@link #kindOf}, so that single copies are counted apart
 * @param limitMillis the shortest time that any stream's blocks play for
 */
record Load(Map<String, Integer> blocksByPlacement, double limitMillis) {
    Load {
        blocksByPlacement = Collections.unmodifiableMap(new TreeMap<>(blocksByPlacement));
    }

    /** Titles of one placement load the disks alike, unless it gives each the copies and the disks that its demand earns. */
    static String kindOf(StoredTitle title) {
        return title.placement() + (title.layout().pattern().equals(Layout.BY_DEMAND) ? " " + title.id() : "");
    }

    int blocks() {
        return blocksByPlacement.values().stream().mapToInt(Integer::intValue).sum();
    }

    Load scaled(double factor) {
        return new Load(
                blocksByPlacement.entrySet().stream()
                        .collect(Collectors.toMap(Map.Entry::getKey, each -> (int) (each.getValue() * factor))),
                limitMillis);
    }

    /** Whether it asks no more than the other, and gives no less time. */
    boolean isWithin(Load other) {
        return limitMillis >= other.limitMillis
                && blocksByPlacement.entrySet().stream()
                        .allMatch(each -> each.getValue() <= other.blocksByPlacement.getOrDefault(each.getKey(), 0));
    }
}
