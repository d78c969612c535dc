package dev.platter.controller.repair;

import dev.platter.api.ArrayState;
import dev.platter.api.Layout;
import dev.platter.api.NoRoomException;
import dev.platter.api.Revision;
import dev.platter.api.Target;
import dev.platter.controller.array.DiskArray;
import dev.platter.controller.coding.Slot;
import dev.platter.controller.coding.StoredBlock;
import dev.platter.controller.content.FragmentTable;
import dev.platter.controller.disks.Member;
import dev.platter.controller.loop.Lane;
import dev.platter.controller.namespace.StoredTitle;
import dev.platter.controller.plugin.Placer;
import dev.platter.controller.store.TaskReport;
import dev.platter.controller.write.MoveOrder;
import dev.platter.controller.write.Peers;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;

/**
 * Brings one title's blocks to where its revision wants them. Meanwhile its layout admits the old number of copies and the
 * new. No copy is dropped before those that stay have been checked.
 */
final class Reshaping {
    private final TaskContext context;
    private final DiskArray array;
    private final StoredTitle title;
    private final Placer placer;
    private final Revision revision;
    private final int copiesBefore;
    private final int newCopies;
    private long bytesToWrite;
    private long bytesToFree;

    Reshaping(TaskContext context, StoredTitle title, Placer placer, Revision revision) {
        this.context = context;
        this.array = context.array();
        this.title = title;
        this.placer = placer;
        this.revision = revision;
        StoredBlock first = array.blockMaps().block(title.content(), 0);
        copiesBefore = first.slots().size();
        newCopies =
                orderFor(first, state()).map(order -> order.fragments().size()).orElse(0);
    }

    StoredTitle title() {
        return title;
    }

    int copiesGained() {
        return revision.copies() - copiesBefore;
    }

    /** The whole copies that are added or moved. */
    int newCopies() {
        return newCopies;
    }

    void run(boolean dryRun) {
        Layout before = title.layout();
        if (!dryRun) {
            allow(
                    Math.min(before.minFragments(), revision.copies()),
                    Math.max(before.maxFragments(), revision.copies()));
        }
        // A placement knows a title by its first block, so that one changes last.
        BlockGroups groups = context.groupsToMove((lane, blocks) -> reshape(lane, blocks, dryRun));
        groups.addRange(title, 1, title.blockCount());
        groups.finish();
        groups.addRange(title, 0, 1);
        groups.finish();
        if (!dryRun) {
            List<Integer> counts = new FragmentTable(array.catalog()).fragmentCounts(title.id());
            if (!counts.isEmpty()) {
                allow(counts.getFirst(), counts.getLast());
            }
        }
    }

    TaskReport.TitleChange report() {
        return new TaskReport.TitleChange(
                title.name(),
                title.demand(),
                copiesBefore,
                revision.copies(),
                newCopies,
                bytesToWrite,
                bytesToFree,
                revision.remark());
    }

    private void allow(int minCopies, int maxCopies) {
        Layout layout = new Layout(1, minCopies, maxCopies, Layout.BY_DEMAND);
        array.titles()
                .findById(title.id())
                .filter(now -> !now.layout().equals(layout))
                .ifPresent(now -> array.commits().titles().revise(List.of(now.withLayout(layout))));
    }

    private void reshape(Lane lane, List<TitleBlock> blocks, boolean dryRun) {
        ArrayState state = state();
        List<MoveOrder> orders = new ArrayList<>();
        for (StoredBlock block : blocks.stream().map(TitleBlock::block).toList()) {
            Optional<MoveOrder> order = orderFor(block, state);
            order.filter(each -> each.fragments().size() + each.dropped().size() > 0)
                    .ifPresent(orders::add);
            if (order.isEmpty()) {
                // A dry run frees no room, so it cannot tell that the real one would lack any.
                int lacking = Math.max(1, revision.copies() - block.slots().size());
                bytesToWrite += (long) lacking * array.catalog().slotBytes(block);
                context.progress().add(Progress.Count.FRAGMENTS_LEFT, dryRun ? 0 : lacking);
            }
        }
        for (MoveOrder order : orders) {
            long slotBytes = array.catalog().slotBytes(order.block());
            bytesToWrite += order.fragments().size() * slotBytes;
            bytesToFree += (order.block().slots().size() + order.fragments().size() - revision.copies()) * slotBytes;
        }
        if (!dryRun) {
            context.move(lane, safeOnes(lane, orders));
        }
    }

    /** Checks and mends the blocks that are to lose a copy, and holds back those that are still in doubt. */
    private List<MoveOrder> safeOnes(Lane lane, List<MoveOrder> orders) {
        long troubleBefore = context.progress().troubles();
        Map<Integer, Long> unchecked = Checker.check(
                context,
                lane,
                orders.stream()
                        .filter(MoveOrder::losesAny)
                        .map(order -> new TitleBlock(title, order.block()))
                        .toList(),
                Set.of());
        boolean sound = unchecked.isEmpty() && context.progress().troubles() == troubleBefore;
        List<MoveOrder> safe = orders.stream()
                .filter(order -> (sound || !order.losesAny())
                        && order.block().slots().stream().allMatch(context::isLive)
                        && order.block()
                                .equals(array.blockMaps()
                                        .block(title.content(), order.block().index())))
                .toList();
        context.progress().add(Progress.Count.FRAGMENTS_LEFT, orders.size() - safe.size());
        return safe;
    }

    /** Nothing if there is no room. */
    private Optional<MoveOrder> orderFor(StoredBlock block, ArrayState state) {
        Map<Target, Slot> current = new LinkedHashMap<>();
        block.slots()
                .forEach(slot -> current.put(
                        new Peers(array).targetOf(slot, array.catalog().slotBytes(block)), slot));
        List<Target> wanted;
        try {
            wanted = placer.place(revision, block.index(), List.copyOf(current.keySet()), state);
        } catch (NoRoomException _) {
            return Optional.empty();
        }
        // A new copy takes the number of one that goes, that on its own disk first: a journal has one claim for each
        // number.
        List<Slot> going = new ArrayList<>(block.slots());
        wanted.stream().map(current::get).forEach(going::remove);
        Map<Integer, Target> written = new TreeMap<>();
        List<Target> fresh = wanted.stream()
                .filter(target -> !current.containsKey(target))
                .sorted(Comparator.comparing(
                        target -> block.slots().stream().noneMatch(slot -> slot.disk() == target.disk())))
                .toList();
        for (Target target : fresh) {
            Optional<Slot> replaced = going.stream().min(Comparator.comparing(slot -> slot.disk() != target.disk()));
            replaced.ifPresent(going::remove);
            written.put(
                    replaced.map(Slot::fragment)
                            .orElseGet(() -> block.unusedNumbers()
                                    .filter(number -> !written.containsKey(number))
                                    .findFirst()
                                    .orElseThrow()),
                    target);
        }
        return Optional.of(new MoveOrder(title, block, List.copyOf(written.keySet()), written, going));
    }

    private ArrayState state() {
        return new ArrayState(
                title.blockBytes(),
                array.rooms(
                        title.blockBytes(),
                        array.catalog().slotBytes(title.content().lengthOfBlock(0), 1),
                        Member::isLive),
                List.of(title.asTitle()));
    }
}
