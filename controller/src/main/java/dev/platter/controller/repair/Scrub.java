package dev.platter.controller.repair;

import dev.platter.controller.coding.StoredBlock;
import dev.platter.controller.catalog.Catalog;
import dev.platter.controller.catalog.StoredTitle;
import java.util.Arrays;
import java.util.List;

/** Verifies and mends every fragment, label and journal. Its place is kept in the catalog, so it can be resumed. */
public final class Scrub {
    private static final String CURSOR = "scrub";

    private Scrub() {}

    static void run(TaskContext context) {
        Catalog catalog = context.array().catalog();
        long[] cursor = Arrays.stream(catalog.setting(CURSOR).orElse("0 0").split(" ", -1))
                .mapToLong(Long::parseLong)
                .toArray();
        List<StoredTitle> titles = context.titles();
        context.announce(titles);
        StaleDisks stale = new StaleDisks(context);
        context.progress()
                .add(
                        Progress.Count.LABELS_HEALED,
                        context.array().takeLabelsHealedAtOpening()
                                + context.array().membership().healLabels());
        for (StoredTitle title : titles) {
            long end = title.blockCount(catalog.blockBytes());
            long first = title.id() < cursor[0] ? end : title.id() == cursor[0] ? cursor[1] : 0;
            context.progress().add(Progress.Count.BLOCKS_DONE, first);
            context.forBlocks(title, first, end, (_, blocks) -> {
                stale.check(title, blocks);
                catalog.setSetting(CURSOR, title.id() + " " + (blocks.getLast().index() + 1));
            });
        }
        catalog.setSetting(CURSOR, "0 0");
        if (cursor[0] == 0) {
            stale.trust();
        }
        context.array().commits().rewriteJournals();
    }

    /** Checks and mends one block, in which a read has met a bad fragment. */
    public static void repair(TaskContext context, StoredBlock damaged) {
        context.array()
                .catalog()
                .titles()
                .findById(damaged.title())
                .ifPresent(
                        title -> context.forBlocks(title, damaged.index(), damaged.index() + 1, new Checker(context)::check));
    }
}
