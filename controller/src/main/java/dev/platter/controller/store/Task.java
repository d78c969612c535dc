package dev.platter.controller.store;

import java.util.Locale;

/** A long piece of upkeep that a user starts. */
public enum Task {
    SCRUB,
    REBUILD,
    REBALANCE,
    REMOVE,
    /** The part of an upgrade that reads all titles, and that can run beside a daemon's work. */
    UPGRADE,
    CONVERT;

    /** What a sentence calls it. */
    public String noun() {
        return switch (this) {
            case CONVERT -> "conversion";
            case REMOVE -> "removal";
            default -> toString();
        };
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
