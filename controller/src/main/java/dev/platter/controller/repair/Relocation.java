package dev.platter.controller.repair;

import dev.platter.api.ArrayState;
import dev.platter.api.BlockPlacement;
import dev.platter.api.DiskRoom;
import dev.platter.api.NoRoomException;
import dev.platter.api.Target;
import dev.platter.controller.array.DiskArray;
import dev.platter.controller.array.Member;
import dev.platter.controller.block.Slot;
import dev.platter.controller.block.StoredBlock;
import dev.platter.controller.catalog.StoredTitle;
import dev.platter.controller.plugin.Placer;
import dev.platter.devices.label.Geometry;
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
     * Takes the slot for the stand-in's block.
     *
     * @param holders the disks that have a fragment of the block, to which the chosen one is added
     */
    Optional<Slot> take(StoredTitle standIn, StoredBlock standInBlock, Set<Integer> holders) {
        Set<Integer> excluded = new HashSet<>(holders);
        try {
            while (true) {
                Target target = choose(state(excluded));
                Optional<Slot> slot = array.catalog()
                        .fragments()
                        .place(
                                standIn,
                                standInBlock,
                                fragment,
                                array.members().get(target.disk()).entry(),
                                target.position());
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

    private ArrayState state(Set<Integer> excluded) {
        List<DiskRoom> rooms = new ArrayList<>(array.rooms(title.slotBytes(array.blockBytes()), Member::isLive));
        for (int disk = 0; disk < rooms.size(); disk++) {
            DiskRoom room = offer.of(disk, rooms.get(disk));
            rooms.set(
                    disk,
                    excluded.contains(disk)
                            ? new DiskRoom(room.capacityBytes(), 0, room.blocksPerSecond(), room.live())
                            : room);
        }
        return new ArrayState(array.blockBytes(), rooms, List.of(title.asTitle()));
    }

    private Target choose(ArrayState state) {
        List<Target> current = block.slots().stream()
                .map(slot -> new Target(slot.disk(), positionOf(slot)))
                .toList();
        return placer.filter(_ -> current.size() == block.fragmentCount())
                .flatMap(each -> each.relocate(
                        title.asTitle(), block.index(), new BlockPlacement(block.need(), current), fragment, state))
                .orElseGet(() -> new Target(
                        state.drawDisks(1, Placer.randomFor(fragment, title.id(), block.index()))[0],
                        block.slots().stream()
                                .filter(slot -> slot.fragment() == fragment)
                                .findFirst()
                                .map(this::positionOf)
                                .orElseGet(() -> 1 - current.getFirst().position())));
    }

    private double positionOf(Slot slot) {
        Geometry geometry = array.members().get(slot.disk()).entry().geometry();
        return Math.clamp(
                (slot.offsetBytes() + block.fragmentBytes() / 2.0 - geometry.dataStartByte()) / geometry.dataBytes(),
                0,
                1);
    }
}
