package dev.platter.controller.store;

import java.util.Locale;

/** A long piece of upkeep that a user starts. */
public enum Task {
    SCRUB,
    REBUILD,
    REBALANCE,
    REMOVE;

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
