package dev.platter.controller.content;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;

/** Counts the readers of each content, and holds back its freeing until the last has left. */
public final class Pins {
    private final Map<Long, Integer> readers = new HashMap<>();
    private final Map<Long, Runnable> postponed = new HashMap<>();

    /** Looks something up, and pins its content before that can be freed. */
    public synchronized <T> Optional<T> pin(Supplier<Optional<T>> lookUp, ToLongFunction<T> contentId) {
        Optional<T> found = lookUp.get();
        found.ifPresent(each -> readers.merge(contentId.applyAsLong(each), 1, Integer::sum));
        return found;
    }

    public void unpin(long contentId) {
        Runnable action;
        synchronized (this) {
            boolean last = readers.computeIfPresent(contentId, (_, count) -> count > 1 ? count - 1 : null) == null;
            action = last ? postponed.remove(contentId) : null;
        }
        if (action != null) {
            action.run();
        }
    }

    /** Keeps the action for when the last reader has left. False, and nothing is kept, if there is no reader. */
    public synchronized boolean postpone(long contentId, Runnable action) {
        boolean pinned = readers.containsKey(contentId);
        if (pinned) {
            postponed.put(contentId, action);
        }
        return pinned;
    }
}
