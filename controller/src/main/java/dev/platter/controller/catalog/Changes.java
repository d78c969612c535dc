package dev.platter.controller.catalog;

import java.util.function.Consumer;
import java.util.function.Function;

/** The way to change an open array's catalog. Each change is made whole or not at all, and may throw to refuse. */
public interface Changes {
    /** Returns once the change is on stable storage, and so are all before it. */
    <T> T durably(Function<Catalog, T> change);

    /** Returns once others can see the change. A power cut may undo it, along with all that followed. */
    <T> T lazily(Function<Catalog, T> change);

    default void runDurably(Consumer<Catalog> change) {
        durably(catalog -> {
            change.accept(catalog);
            return true;
        });
    }

    default void runLazily(Consumer<Catalog> change) {
        lazily(catalog -> {
            change.accept(catalog);
            return true;
        });
    }
}
