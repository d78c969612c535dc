package dev.platter.controller.repair;

import dev.platter.controller.catalog.Catalog;
import dev.platter.controller.coding.StoredBlock;
import dev.platter.controller.commit.Commits;
import dev.platter.controller.disks.Deadlines;
import dev.platter.controller.loop.Drive;
import dev.platter.controller.namespace.StoredTitle;
import dev.platter.devices.Clock;
import java.util.Arrays;

/** Verifies and mends every fragment, label and journal. Its place is kept in the catalog, so it can be resumed. */
final class Scrub {
    private static final String CURSOR = "scrub";

    /** Long enough for a drive to spin up. */
    private static final long WAKING_NANOS = 30_000_000_000L;

    private Scrub() {}

    static void run(TaskContext context) {
        awaitLateDisks(context);
        Catalog catalog = context.array().catalog();
        long[] cursor = Arrays.stream(catalog.setting(CURSOR).orElse("0 0").split(" ", -1))
                .mapToLong(Long::parseLong)
                .toArray();
        context.announce(context.array().titles().oldestFirst());
        StaleDisks stale = new StaleDisks(context);
        context.progress()
                .add(
                        Progress.Count.LABELS_HEALED,
                        context.array().takeLabelsHealedAtOpening()
                                + context.array().membership().healLabels());
        Commits commits = context.array().commits();
        BlockGroups groups = context.groupsToCheck((lane, blocks) -> {
            stale.check(lane, blocks);
            if (!blocks.isEmpty()) {
                StoredBlock last = blocks.getLast().block();
                commits.runLazily(writer -> writer.setSetting(CURSOR, last.title() + " " + (last.index() + 1)));
            }
        });
        for (StoredTitle title : context.array().titles().oldestFirst()) {
            long end = title.blockCount();
            long first = title.id() < cursor[0] ? end : title.id() == cursor[0] ? cursor[1] : 0;
            context.progress().add(Progress.Count.BLOCKS_DONE, first);
            groups.addRange(title, first, end);
        }
        groups.finish();
        commits.runDurably(writer -> writer.setSetting(CURSOR, "0 0"));
        if (cursor[0] == 0) {
            stale.trust();
        }
        commits.scrubJournals();
    }

    /** Other work goes on without a disk that is asleep, but a scrub would leave its fragments unchecked. */
    private static void awaitLateDisks(TaskContext context) {
        Clock clock = context.array().clock();
        long startNanos = clock.nowNanos();
        while (context.array().drives().stream().anyMatch(drive -> drive.health() == Drive.Health.STALLED)
                && clock.nowNanos() - startNanos < WAKING_NANOS) {
            context.progress().requireNotStopped();
            clock.waitUntil(clock.nowNanos() + Deadlines.WATCH_NANOS);
        }
    }

    /** Checks and mends one block, in which a read has met a bad fragment. */
    static void repair(TaskContext context, StoredBlock damaged) {
        BlockGroups group = context.groupsToCheck((lane, blocks) -> Checker.check(context, lane, blocks));
        group.add(damaged.title(), damaged.index());
        group.finish();
    }
}
