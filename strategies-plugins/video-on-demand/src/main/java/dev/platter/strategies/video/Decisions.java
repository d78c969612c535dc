package dev.platter.strategies.video;

import dev.platter.api.ArrayState;
import dev.platter.api.Title;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What a placement has decided for each title. The decision is made once, for all peers together, so that it holds for
 * every block while the disks fill.
 */
final class Decisions<T> {
    /** A trace may name any number of titles. On simulated disks, a decision that is made again comes out the same. */
    private static final int REMEMBERED_TITLES = 100_000;

    private final Function<ArrayState, Map<Long, T>> decide;
    private final Map<Long, T> byTitle = new HashMap<>();
    private @Nullable ArrayState latestArray;
    private Map<Long, T> latest = Map.of();

    Decisions(Function<ArrayState, Map<Long, T>> decide) {
        this.decide = decide;
    }

    /** Decides for a title that is about to be stored. */
    T make(Title title, ArrayState array) {
        if (!array.equals(latestArray)) {
            latest = decide.apply(array);
            latestArray = array;
        }
        T decision = latest.get(title.id());
        if (decision == null) {
            throw new IllegalArgumentException("the title '" + title.name() + "' is not among the array's");
        }
        if (byTitle.size() >= REMEMBERED_TITLES) {
            byTitle.clear();
        }
        byTitle.put(title.id(), decision);
        return decision;
    }

    T recall(Title title, ArrayState array) {
        T decision = byTitle.get(title.id());
        return decision != null ? decision : make(title, array);
    }
}
