package dev.platter.controller.array;

import dev.platter.controller.catalog.Catalog;
import dev.platter.controller.catalog.StoredTitle;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/** Counts each title's readers, and holds back the freeing of a removed title until the last has left. */
final class Pins {
    private final Catalog catalog;
    private final Map<Long, Integer> readers = new HashMap<>();
    private final Map<Long, Runnable> postponed = new HashMap<>();

    Pins(Catalog catalog) {
        this.catalog = catalog;
    }

    synchronized Pin pin(String name) {
        StoredTitle title = catalog.titles().require(name);
        readers.merge(title.id(), 1, Integer::sum);
        return new Pin(title, () -> unpin(title.id()).ifPresent(Runnable::run));
    }

    /** Runs the action now, or when the title's last reader has left. */
    void whenUnread(StoredTitle title, Runnable action) {
        synchronized (this) {
            if (readers.containsKey(title.id())) {
                postponed.put(title.id(), action);
                return;
            }
        }
        action.run();
    }

    private synchronized Optional<Runnable> unpin(long title) {
        return readers.computeIfPresent(title, (_, count) -> count > 1 ? count - 1 : null) == null
                ? Optional.ofNullable(postponed.remove(title))
                : Optional.empty();
    }
}
