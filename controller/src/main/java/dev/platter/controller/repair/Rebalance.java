package dev.platter.controller.repair;

import dev.platter.api.DiskRoom;
import dev.platter.controller.array.Shares;
import dev.platter.controller.catalog.DiskUse;
import dev.platter.controller.coding.Slot;
import dev.platter.controller.coding.StoredBlock;
import dev.platter.controller.loop.Lane;
import dev.platter.controller.write.MoveOrder;
import dev.platter.controller.write.Mover;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/**
 * Moves fragments from disks that hold more than their share to those that hold less, and no others.  The fragments are picked evenly from all titles, so each title gains the new disk.
 */
final class Rebalance {
    /** A fragment cannot go to a disk that has its twin, so one pass may fall short. */
    private static final int MAX_PASSES = 6;

    /** Random placement leaves disks a little uneven, which is not worth moving data for. */
    private static final double TOLERANCE = 0.02;

    private final TaskContext context;
    private final double[] shareBytes;
    private final double[] excessBytes;
    private final double[] unseenBytes;
    /** The fragment that is to leave each block that was picked. */
    private final Map<List<Long>, Slot> picked = new HashMap<>();

    private final RandomGenerator random = new SplittableRandom(1);

    private Rebalance(TaskContext context) {
        this.context = context;
        Shares shares = Shares.of(context.array());
        unseenBytes = shares.heldBytes();
        shareBytes = shares.shareBytes();
        excessBytes = IntStream.range(0, shareBytes.length)
                .mapToDouble(disk -> unseenBytes[disk] - shareBytes[disk])
                .toArray();
    }

    static void run(TaskContext context) {
        long moved = -1;
        for (int pass = 0;
                pass < MAX_PASSES && moved < context.progress().get(Progress.Count.FRAGMENTS_MOVED);
                pass++) {
            moved = context.progress().get(Progress.Count.FRAGMENTS_MOVED);
            Rebalance rebalance = new Rebalance(context);
            if (rebalance.isWorthwhile()) {
                context.forBlocksThat(rebalance::picks, context.groupsToMove(rebalance::move));
            }
        }
        // A fragment that found no emptier disk is simply fine where it is.
        context.progress().set(Progress.Count.FRAGMENTS_LEFT, 0);
    }

    private boolean isWorthwhile() {
        return IntStream.range(0, shareBytes.length)
                .anyMatch(disk -> Math.abs(excessBytes[disk])
                        > Math.max(context.array().blockBytes(), TOLERANCE * shareBytes[disk]));
    }

    private boolean picks(TitleBlock candidate) {
        StoredBlock block = candidate.block();
        int slotBytes = context.array().catalog().slotBytes(block);
        // A block that lacks a fragment keeps the others where they are known to be good.
        boolean hasTaker = block.slots().stream().filter(context::isLive).count() == block.fragmentCount()
                && IntStream.range(0, shareBytes.length)
                        .anyMatch(disk -> -excessBytes[disk] >= slotBytes / 2.0
                                && block.slots().stream().noneMatch(slot -> slot.disk() == disk));
        for (Slot slot : block.slots().stream()
                .filter(each -> each.disk() < shareBytes.length)
                .toList()) {
            // Selection sampling: by the end, just the excess has been picked.
            if (hasTaker
                    && excessBytes[slot.disk()] >= slotBytes / 2.0
                    && random.nextDouble() * unseenBytes[slot.disk()] < excessBytes[slot.disk()]) {
                picked.put(keyOf(block), slot);
                excessBytes[slot.disk()] -= slotBytes;
                hasTaker = false;
            }
            unseenBytes[slot.disk()] -= slotBytes;
        }
        return picked.containsKey(keyOf(block));
    }

    private void move(Lane lane, List<TitleBlock> blocks) {
        context.move(
                lane,
                blocks.stream()
                        .flatMap(each -> MoveOrder.toEmpty(
                                each.title(), each.block(), slot -> slot.equals(picked.get(keyOf(each.block()))), false)
                                .stream())
                        .toList(),
                new Shortfall());
        picked.clear();
        List<DiskUse> use = context.array().catalog().disks().use();
        Arrays.setAll(
                excessBytes, disk -> shareBytes[disk] == 0 ? 0 : use.get(disk).usedBytes() - shareBytes[disk]);
    }

    private static List<Long> keyOf(StoredBlock block) {
        return List.of(block.title(), block.index());
    }

    /** Each disk offers what it lacks of its share. */
    private final class Shortfall implements Mover.Offer {

        @Override
        public DiskRoom of(int disk, DiskRoom room, int slotBytes) {
            long wantedBytes =
                    disk < shareBytes.length ? (long) shareBytes[disk] - (room.capacityBytes() - room.freeBytes()) : 0;
            return new DiskRoom(
                    room.capacityBytes(),
                    wantedBytes >= slotBytes / 2 ? Math.min(wantedBytes, room.freeBytes()) : 0,
                    room.blocksPerSecond(),
                    room.live());
        }

        @Override
        public boolean mayBeDeclined() {
            return true;
        }
    }
}
