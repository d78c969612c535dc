package dev.platter.controller.repair;

import java.util.Locale;

/** A long piece of upkeep that a user starts. */
public enum Task {
    SCRUB,
    REBUILD,
    REBALANCE,
    REMOVE;

    /** The disk is the one to remove, by number, id or path; the other tasks ignore it. */
    public void run(TaskContext context, String disk) {
        switch (this) {
            case SCRUB -> Scrub.run(context);
            case REBUILD -> Rebuild.run(context);
            case REBALANCE -> Rebalance.run(context);
            case REMOVE -> Removal.run(context, context.array().membership().find(disk));
        }
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
