package dev.platter.controller.repair;

import dev.platter.controller.array.DiskArray;
import dev.platter.controller.catalog.DiskState;
import dev.platter.controller.catalog.DiskUse;
import dev.platter.controller.coding.Slot;
import dev.platter.controller.content.FragmentEntry;
import dev.platter.controller.content.FragmentTable;
import dev.platter.controller.disks.Deadlines;
import dev.platter.controller.disks.Member;
import dev.platter.controller.loop.DriveCondition;
import dev.platter.controller.loop.Lane;
import dev.platter.controller.namespace.StoredTitle;
import dev.platter.controller.plugin.Placer;
import dev.platter.controller.store.Task;
import dev.platter.controller.store.TaskRequest;
import dev.platter.controller.write.MoveOrder;
import dev.platter.controller.write.Mover;
import dev.platter.devices.Parallel;
import dev.platter.devices.WrongCallException;
import dev.platter.devices.units.Units;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;

/**
 * What every task works with.
 *
 * @param lanes opens a lane for one group of blocks
 * @param placers finds the plugin that placed a title, which may be gone
 */
public record TaskContext(
        DiskArray array, Supplier<Lane> lanes, Function<String, Optional<Placer>> placers, Progress progress) {
    private static final int CHECKED_AT_A_TIME = 128;

    /** Progress shows only as a group ends. */
    private static final long CHECKED_BYTES_A_DISK = 128 * Units.MIB;
    /** A group of moves costs each disk a few flushes, so it gives each this much to write. */
    private static final long MOVED_BYTES_A_DISK = 64 * Units.MIB;

    private static final int MOST_MOVED_AT_A_TIME = 4096;

    /** Does the task to its end. */
    public void run(TaskRequest request) {
        awaitWaking();
        switch (request) {
            case TaskRequest.RemoveDisk(String disk) ->
                Removal.run(this, array.membership().find(disk));
            case TaskRequest.FollowDemand demand -> new Reapportion(demand).run(this);
            case TaskRequest.Convert _ -> throw new IllegalArgumentException("a conversion needs its terms");
            case TaskRequest.Plain(Task task) -> {
                switch (task) {
                    case SCRUB -> Scrub.run(this);
                    case REBUILD -> Rebuild.run(this);
                    case REBALANCE -> Rebalance.run(this);
                    case UPGRADE -> PieceSumming.run(this);
                    case CONVERT -> throw new WrongCallException("Name the titles and their new placement.");
                    case REMOVE -> throw new WrongCallException("Name the disk that is to be removed.");
                }
            }
        }
        if (progress.get(Progress.Count.FRAGMENTS_LEFT) > 0) {
            progress.set(Progress.Count.DISKS_LACKING, disksLacking());
        }
    }

    BlockGroups groupsToCheck(BlockGroups.Work work) {
        return new BlockGroups(this, CHECKED_AT_A_TIME, array.members().size() * CHECKED_BYTES_A_DISK, work);
    }

    BlockGroups groupsToMove(BlockGroups.Work work) {
        return new BlockGroups(this, MOST_MOVED_AT_A_TIME, array.members().size() * MOVED_BYTES_A_DISK, work);
    }

    /** Counts these titles' blocks as work to come. */
    void announce(Iterable<StoredTitle> titles) {
        titles.forEach(title -> progress.add(Progress.Count.BLOCKS_TOTAL, title.blockCount()));
    }

    /** Goes through the maps of all blocks, and passes on those that are wanted. */
    void forBlocksThat(Predicate<TitleBlock> wanted, BlockGroups groups) {
        announce(array.titles().oldestFirst());
        for (StoredTitle title : array.titles().oldestFirst()) {
            array.blockMaps().blocks(title.content()).forEachRemaining(block -> {
                progress.requireNotStopped();
                if (wanted.test(new TitleBlock(title, block))) {
                    groups.add(title.id(), block.index());
                } else {
                    progress.add(Progress.Count.BLOCKS_DONE, 1);
                }
            });
        }
        groups.finish();
    }

    /** Passes on the blocks that have a fragment on any of these disks, and looks at no others. */
    void forBlocksOn(Set<Integer> disks, BlockGroups groups) {
        forBlocksOn(disks, _ -> true, groups);
    }

    void forBlocksOn(Set<Integer> disks, Predicate<FragmentEntry> wanted, BlockGroups groups) {
        FragmentTable fragments = new FragmentTable(array.catalog());
        List<DiskUse> use = array.catalog().disks().use();
        disks.forEach(
                disk -> progress.add(Progress.Count.BLOCKS_TOTAL, use.get(disk).fragments()));
        Set<Integer> earlier = new HashSet<>();
        for (int disk : new TreeSet<>(disks)) {
            for (List<FragmentEntry> page = fragments.namedPageOn(disk, -1, -1);
                    !page.isEmpty();
                    page = fragments.namedPageOn(
                            disk, page.getLast().title(), page.getLast().block())) {
                for (FragmentEntry entry : page) {
                    progress.requireNotStopped();
                    if (wanted.test(entry)
                            && (earlier.isEmpty()
                                    || fragments.of(entry.title(), entry.block()).stream()
                                            .noneMatch(other -> earlier.contains(
                                                    other.slot().disk())))) {
                        groups.add(entry.title(), entry.block());
                    }
                }
            }
            earlier.add(disk);
        }
        groups.finish();
    }

    void move(Lane lane, List<MoveOrder> orders) {
        move(lane, orders, (_, room, _) -> room);
    }

    void move(Lane lane, List<MoveOrder> orders, Mover.Offer offer) {
        if (!orders.isEmpty()) {
            progress.add(new Mover(array, lane, placers).move(orders, offer));
        }
    }

    /** Groups that move the fragments out of these slots, and perhaps make those that the catalog lacks. */
    BlockGroups groupsToEmpty(Predicate<Slot> mustMove, boolean restoresAbsent) {
        return groupsToMove((lane, blocks) -> move(
                lane,
                blocks.stream()
                        .flatMap(each ->
                                MoveOrder.toEmpty(each.title(), each.block(), mustMove, restoresAbsent).stream())
                        .toList()));
    }

    void setState(int disk, DiskState state) {
        array.commits().runDurably(catalog -> catalog.disks().setState(disk, state));
    }

    boolean isLive(Slot slot) {
        return member(slot).isLive();
    }

    Member member(Slot slot) {
        return array.members().get(slot.disk());
    }

    /** A task would take a disk that is spinning up for lost. */
    void awaitWaking() {
        awaitWhile(array.members(), DriveCondition::isWaking);
    }

    /** Other work goes on without a disk that is retrying a sector, but a check would leave its fragments in doubt. */
    void awaitReturning(List<Member> members) {
        awaitWhile(members, DriveCondition::mayReturnSoon);
    }

    /** For work that waits for a stalled disk, which must not keep the task from being stopped. */
    <T> T await(CompletableFuture<T> result) {
        Deadlines.awaitUntil(array.clock(), List.of(result), () -> {
            progress.requireNotStopped();
            return false;
        });
        return Parallel.await(result);
    }

    private long disksLacking() {
        int needed = array.titles().kinds().stream()
                .filter(kind -> kind.bytes() > 0)
                .mapToInt(kind -> kind.layout().maxFragments())
                .max()
                .orElse(0);
        return Math.max(
                0, needed - array.members().stream().filter(Member::isWritable).count());
    }

    private void awaitWhile(List<Member> members, Predicate<DriveCondition> isWorthWaitingFor) {
        while (members.stream()
                .anyMatch(member -> !member.isLive()
                        && isWorthWaitingFor.test(member.drive().condition()))) {
            progress.requireNotStopped();
            members.forEach(member -> member.drive().probeIfDue());
            array.clock().waitUntil(array.clock().nowNanos() + Deadlines.WATCH_NANOS);
        }
    }
}
