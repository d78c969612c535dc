package dev.platter.controller.repair;

import java.util.Locale;

/** A long piece of upkeep that a user starts. */
public enum Task {
    SCRUB,
    REBUILD,
    REBALANCE,
    REMOVE;

    /** The disk is the one to remove, by number, id or path; the other tasks ignore it. */
    public void run(Workshop shop, String disk) {
        switch (this) {
            case SCRUB -> Scrub.run(shop);
            case REBUILD -> Rebuild.run(shop);
            case REBALANCE -> Rebalance.run(shop);
            case REMOVE -> Removal.run(shop, shop.array().membership().find(disk));
        }
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
