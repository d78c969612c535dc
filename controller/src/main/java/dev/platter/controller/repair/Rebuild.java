package dev.platter.controller.repair;

import dev.platter.api.DiskRoom;
import dev.platter.controller.array.DiskArray;
import dev.platter.controller.array.Member;
import dev.platter.controller.block.Slot;
import dev.platter.controller.block.StoredBlock;
import dev.platter.controller.catalog.Catalog;
import dev.platter.controller.catalog.DiskState;
import dev.platter.controller.catalog.DiskUse;
import dev.platter.devices.PlatterException;
import dev.platter.devices.text.Units;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** Makes again, in free slots of the working disks, whatever is on disks that are away. A rerun does what is left. */
public final class Rebuild {
    private Rebuild() {}

    public static void run(Workshop shop) {
        DiskArray array = shop.array();
        Catalog catalog = array.catalog();
        List<DiskState> states = catalog.disks().states();
        shop.forAllBlocks((title, blocks) -> {
            new Checker(shop)
                    .check(
                            title,
                            blocks.stream()
                                    .filter(block -> block.slots().stream()
                                            .anyMatch(slot ->
                                                    shop.isLive(slot) && states.get(slot.disk()) == DiskState.STALE))
                                    .toList());
            List<StoredBlock> fresh = blocks.stream()
                    .map(block -> catalog.blockMaps().block(title, block.index()))
                    .toList();
            new Mover(shop).move(title, orders(fresh, slot -> !shop.isLive(slot), true), (_, room) -> room);
        });
        trustStaleDisks(shop);
        boolean complete = shop.progress().troubles() == 0;
        if (complete) {
            catalog.setMayLackFragments(false);
        }
        List<DiskUse> use = catalog.disks().use();
        for (int disk = 0; disk < states.size(); disk++) {
            boolean emptied = states.get(disk) == DiskState.UNREAD
                    ? complete
                    : use.get(disk).fragments() == 0;
            if (emptied && !array.members().get(disk).isLive() && states.get(disk) != DiskState.RETIRED) {
                catalog.disks().setState(disk, DiskState.REBUILT);
            }
        }
    }

    /** Empties a disk, working or not, and lets go of it. It stays a member if anything would be lost. */
    public static void remove(Workshop shop, Member leaving) {
        DiskArray array = shop.array();
        int disk = leaving.entry().number();
        DiskState before = array.catalog().disks().states().get(disk);
        checkRoomWithout(shop, disk);
        if (before != DiskState.UNREAD) {
            array.catalog().disks().setState(disk, DiskState.LEAVING);
        }
        shop.forAllBlocks((title, blocks) -> new Mover(shop)
                .move(
                        title,
                        orders(blocks, slot -> slot.disk() == disk, before == DiskState.UNREAD),
                        (_, room) -> room));
        long left = array.catalog().disks().use().get(disk).fragments()
                + (before == DiskState.UNREAD ? shop.progress().troubles() : 0);
        if (left > 0) {
            array.catalog().disks().setState(disk, before == DiskState.LEAVING ? DiskState.ACTIVE : before);
            throw new PlatterException(
                    "Disk " + disk + " stays, since " + left
                            + " of its fragments could not be moved; make room, remove the titles with lost blocks, or let uploads end, and try again.");
        }
        array.membership().retire(leaving);
    }

    /** After all that they hold has been checked. */
    static void trustStaleDisks(Workshop shop) {
        List<DiskState> states = shop.array().catalog().disks().states();
        IntStream.range(0, states.size())
                .filter(disk -> states.get(disk) == DiskState.STALE
                        && shop.array().members().get(disk).isLive())
                .forEach(disk -> shop.array().catalog().disks().setState(disk, DiskState.ACTIVE));
    }

    private static List<Mover.Order> orders(
            List<StoredBlock> blocks, Predicate<Slot> mustMove, boolean restoresAbsent) {
        return blocks.stream()
                .map(block -> new Mover.Order(
                        block,
                        IntStream.concat(
                                        block.slots().stream().filter(mustMove).mapToInt(Slot::fragment),
                                        block.unusedNumbers()
                                                .limit(
                                                        restoresAbsent
                                                                ? Math.max(
                                                                        0,
                                                                        block.fragmentCount()
                                                                                - block.slots()
                                                                                        .size())
                                                                : 0))
                                .sorted()
                                .boxed()
                                .toList()))
                .filter(order -> !order.fragments().isEmpty())
                .toList();
    }

    private static void checkRoomWithout(Workshop shop, int disk) {
        List<DiskRoom> rooms = shop.array()
                .rooms(1, member -> member.isLive() && member.entry().number() != disk);
        long others = rooms.stream().filter(DiskRoom::live).count();
        DiskUse use = shop.array().catalog().disks().use().get(disk);
        if (others == 0) {
            throw new PlatterException("Disk " + disk + " is the only working one; add another first.");
        }
        shop.titles().stream()
                .filter(title -> use.fragments() > 0
                        && title.sizeBytes() > 0
                        && title.layout().maxFragments() > others)
                .findFirst()
                .ifPresent(title -> {
                    throw new PlatterException(
                            "'" + title.name() + "' needs " + title.layout().maxFragments() + " disks, and " + others
                                    + " would be left; add a disk first.");
                });
        long freeBytes = rooms.stream()
                .filter(DiskRoom::live)
                .mapToLong(DiskRoom::freeBytes)
                .sum();
        if (use.usedBytes() > freeBytes) {
            throw new PlatterException(
                    "Disk " + disk + " holds " + Units.formatBytes(use.usedBytes()) + ", and the others have "
                            + Units.formatBytes(freeBytes) + " free; add a disk, or remove some titles.");
        }
    }
}
