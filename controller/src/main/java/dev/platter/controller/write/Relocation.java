package dev.platter.controller.write;

import dev.platter.api.ArrayState;
import dev.platter.api.BlockPlacement;
import dev.platter.api.DiskRoom;
import dev.platter.api.Layout;
import dev.platter.api.NoRoomException;
import dev.platter.api.Target;
import dev.platter.controller.array.DiskArray;
import dev.platter.controller.coding.Slot;
import dev.platter.controller.coding.StoredBlock;
import dev.platter.controller.commit.Move;
import dev.platter.controller.disks.Member;
import dev.platter.controller.namespace.StoredTitle;
import dev.platter.controller.plugin.Placer;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Finds one fragment's new slot: where its placement wants it, or else at the same position on another disk. */
record Relocation(
        DiskArray array,
        StoredTitle title,
        StoredBlock block,
        int fragment,
        Optional<Placer> placer,
        Mover.Offer offer) {
    /**
     * Takes the slot.
     *
     * @param holders the disks that have a fragment of the block, to which the chosen one is added
     */
    Optional<Slot> take(Move move, Set<Integer> holders) {
        Set<Integer> excluded = new HashSet<>(holders);
        try {
            while (true) {
                Target target = choose(state(excluded));
                Optional<Slot> slot = takeAt(move, target);
                if (slot.isPresent()) {
                    holders.add(target.disk());
                    return slot;
                }
                excluded.add(target.disk());
            }
        } catch (NoRoomException _) {
            return Optional.empty();
        }
    }

    /** Takes the slot nearest to the target, if that disk has one. */
    Optional<Slot> takeAt(Move move, Target target) {
        return move.take(block, fragment, target);
    }

    private ArrayState state(Set<Integer> excluded) {
        int slotBytes = array.catalog().slotBytes(block);
        List<DiskRoom> rooms = new ArrayList<>(array.rooms(title.blockBytes(), slotBytes, Member::isLive));
        for (int disk = 0; disk < rooms.size(); disk++) {
            DiskRoom room = offer.of(disk, rooms.get(disk), slotBytes);
            rooms.set(
                    disk,
                    excluded.contains(disk)
                            ? new DiskRoom(room.capacityBytes(), 0, room.blocksPerSecond(), room.live())
                            : room);
        }
        return new ArrayState(title.blockBytes(), rooms, List.of(title.asTitle()));
    }

    private Target choose(ArrayState state) {
        List<Target> current = block.slots().stream()
                .map(slot -> new Peers(array).targetOf(slot, block.fragmentBytes()))
                .toList();
        int index = block.slots().stream().map(Slot::fragment).toList().indexOf(fragment);
        Optional<Target> wanted = placer.filter(_ -> index >= 0 && current.size() == block.fragmentCount())
                .flatMap(each -> each.relocate(
                        title.asTitle(), block.index(), new BlockPlacement(block.need(), current), index, state));
        if (wanted.isEmpty()
                && offer.mayBeDeclined()
                && title.layout().pattern().equals(Layout.BY_DEMAND)) {
            throw new NoRoomException("its placement keeps it where it is");
        }
        return wanted.orElseGet(() -> new Target(
                state.drawDisks(1, Placer.randomFor(fragment, title.id(), block.index()))[0],
                index >= 0
                        ? current.get(index).position()
                        : 1 - current.getFirst().position()));
    }
}
