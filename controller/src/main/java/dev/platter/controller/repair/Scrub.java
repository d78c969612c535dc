package dev.platter.controller.repair;

import dev.platter.controller.array.DiskArray;
import dev.platter.controller.coding.StoredBlock;
import dev.platter.controller.commit.Commits;
import dev.platter.controller.loop.BadBlock;
import dev.platter.controller.namespace.StoredTitle;
import java.time.Instant;
import java.util.Arrays;

/** Verifies and mends every fragment, label and journal. Its place is kept in the catalog, so it can be resumed. */
final class Scrub {
    /** A title's id, the next block of it, and how many fragments have been passed over. The last may be left out. */
    private static final String CURSOR = "scrub";

    private static final String START = "0 0";

    private Scrub() {}

    static void run(TaskContext context) {
        DiskArray array = context.array();
        Progress progress = context.progress();
        long[] cursor = Arrays.copyOf(
                Arrays.stream(array.catalog().setting(CURSOR).orElse(START).split(" ", -1))
                        .mapToLong(Long::parseLong)
                        .toArray(),
                3);
        progress.add(Progress.Count.FRAGMENTS_UNCHECKED, cursor[2]);
        context.announce(array.titles().oldestFirst());
        context.awaitReturning(array.members());
        StaleDisks stale = new StaleDisks(context);
        progress.add(
                Progress.Count.LABELS_HEALED,
                array.takeLabelsHealedAtOpening() + array.membership().healLabels(true));
        Commits commits = array.commits();
        BlockGroups groups = context.groupsToCheck((lane, blocks) -> {
            stale.check(lane, blocks)
                    .forEach((disk, fragments) ->
                            progress.countUnchecked(array.members().get(disk).name(), fragments));
            if (!blocks.isEmpty()) {
                StoredBlock last = blocks.getLast().block();
                String reached = last.title() + " " + (last.index() + 1) + " "
                        + progress.get(Progress.Count.FRAGMENTS_UNCHECKED);
                commits.runLazily(writer -> writer.setSetting(CURSOR, reached));
            }
        });
        for (StoredTitle title : array.titles().oldestFirst()) {
            long end = title.blockCount();
            long first = title.id() < cursor[0] ? end : title.id() == cursor[0] ? cursor[1] : 0;
            progress.add(Progress.Count.BLOCKS_RESUMED, first);
            progress.add(Progress.Count.BLOCKS_DONE, first);
            groups.addRange(title, first, end);
        }
        groups.finish();
        commits.runDurably(writer -> {
            writer.setSetting(CURSOR, START);
            if (progress.get(Progress.Count.FRAGMENTS_UNCHECKED) == 0) {
                writer.setScrubbedAt(Instant.now());
            }
        });
        if (cursor[0] == 0) {
            stale.trust();
        }
        commits.scrubJournals();
        context.awaitReturning(array.members());
        commits.awaitJournals();
        if (progress.get(Progress.Count.FRAGMENTS_UNCHECKED) == 0) {
            array.drives().stream()
                    .map(drive -> drive.condition().errors())
                    .forEach(counts -> counts.setScrubbedErrors(counts.get().errors()));
        }
    }

    /** Checks and mends one block, in which a read has met a bad fragment. */
    static void repair(TaskContext context, BadBlock damaged) {
        BlockGroups group =
                context.groupsToCheck((lane, blocks) -> Checker.check(context, lane, blocks, damaged.unreadable()));
        group.add(damaged.block().title(), damaged.block().index());
        group.finish();
    }
}
