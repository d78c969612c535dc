package dev.platter.controller.repair;

import dev.platter.controller.array.DiskArray;
import dev.platter.controller.catalog.Catalog;
import dev.platter.controller.catalog.DiskState;
import dev.platter.controller.catalog.DiskUse;
import dev.platter.controller.coding.Slot;
import dev.platter.controller.content.FragmentEntry;
import dev.platter.controller.content.FragmentTable;
import dev.platter.controller.disks.Member;
import dev.platter.controller.namespace.StoredTitle;
import dev.platter.controller.write.MoveOrder;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Makes again, in free slots of the working disks, whatever is on disks that are away. A rerun does what is left. */
final class Rebuild {
    /** A disk that drops out or stalls during a pass leaves work for another. */
    private static final int MAX_PASSES = 3;

    private Rebuild() {}

    static void run(TaskContext context) {
        DiskArray array = context.array();
        Catalog catalog = array.catalog();
        Progress progress = context.progress();
        List<DiskState> states = catalog.disks().states();
        StaleDisks stale = new StaleDisks(context);
        stale.checkAll();
        stale.trust();
        long lostBefore = progress.get(Progress.Count.BLOCKS_LOST);
        long leftBefore = progress.get(Progress.Count.FRAGMENTS_LEFT);
        boolean again = true;
        for (int pass = 0; again && pass < MAX_PASSES; pass++) {
            long absencesBefore = absences(array);
            Set<Integer> away = awayDisks(array);
            mostEndangeredFirst(context, away);
            // What was left so far is met, and counted, again.
            progress.set(Progress.Count.BLOCKS_LOST, lostBefore);
            progress.set(Progress.Count.FRAGMENTS_LEFT, leftBefore);
            pass(context, away, OptionalInt.empty());
            context.awaitReturning(array.members().stream()
                    .filter(member -> !away.contains(member.number()))
                    .toList());
            again = !awayDisks(array).equals(away)
                    || (progress.troubles() > lostBefore + leftBefore && absences(array) > absencesBefore);
        }
        boolean complete = progress.troubles() == 0;
        if (complete && catalog.lackingFragments() > 0) {
            array.commits().runDurably(writer -> writer.setLackingFragments(0));
        }
        List<DiskUse> use = catalog.disks().use();
        for (int disk = 0; disk < states.size(); disk++) {
            boolean emptied = states.get(disk) == DiskState.UNREAD
                    ? complete && catalog.namelessTitles() == 0
                    : use.get(disk).fragments() == 0;
            if (emptied && awayDisks(array).contains(disk) && states.get(disk) != DiskState.RETIRED) {
                context.setState(disk, DiskState.REBUILT);
            }
        }
    }

    /** The blocks that one more failure would lose, then those that two would, and so on, but for the safest. */
    private static void mostEndangeredFirst(TaskContext context, Set<Integer> away) {
        Progress progress = context.progress();
        int mostSpare = context.array().titles().mostSpareFragments();
        for (int spare = 0; spare < mostSpare - 1; spare++) {

            long doneBefore = progress.get(Progress.Count.BLOCKS_DONE);
            long totalBefore = progress.get(Progress.Count.BLOCKS_TOTAL);
            pass(context, away, OptionalInt.of(spare));
            progress.set(
                    Progress.Count.BLOCKS_TOTAL, totalBefore + progress.get(Progress.Count.BLOCKS_DONE) - doneBefore);
        }
    }

    /** Over the blocks that have this many spare fragments left, or over all. */
    private static void pass(TaskContext context, Set<Integer> away, OptionalInt spare) {
        DiskArray array = context.array();
        Predicate<Slot> isAway = slot -> away.contains(slot.disk()) && !context.isLive(slot);
        BiPredicate<StoredTitle, Stream<Slot>> wanted = (title, slots) -> spare.isEmpty()
                || slots.filter(isAway.negate()).count() - title.layout().need() == spare.getAsInt();
        BlockGroups groups = context.groupsToEmpty(isAway, true);
        if (array.catalog().lackingFragments() > 0) {
            context.forBlocksThat(
                    each -> wanted.test(each.title(), each.block().slots().stream())
                            && MoveOrder.toEmpty(each.title(), each.block(), isAway, true)
                                    .isPresent(),
                    groups);
        } else if (spare.isEmpty()) {
            context.forBlocksOn(away, groups);
        } else {
            FragmentTable fragments = new FragmentTable(array.catalog());
            context.forBlocksOn(
                    away,
                    entry -> array.titles()
                            .findById(entry.title())
                            .filter(title -> wanted.test(
                                    title,
                                    fragments.of(entry.title(), entry.block()).stream()
                                            .map(FragmentEntry::slot)))
                            .isPresent(),
                    groups);
        }
    }

    private static long absences(DiskArray array) {
        return array.drives().stream()
                .mapToLong(drive -> drive.condition().absences())
                .sum();
    }

    private static Set<Integer> awayDisks(DiskArray array) {
        return array.members().stream()
                .filter(member ->
                        !member.isLive() && !member.drive().condition().isWaking())
                .map(Member::number)
                .collect(Collectors.toSet());
    }
}
