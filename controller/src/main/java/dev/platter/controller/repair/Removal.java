package dev.platter.controller.repair;

import dev.platter.api.DiskRoom;
import dev.platter.controller.array.DiskArray;
import dev.platter.controller.array.Member;
import dev.platter.controller.catalog.DiskState;
import dev.platter.controller.catalog.DiskUse;
import dev.platter.devices.PlatterException;
import dev.platter.devices.units.Units;
import java.util.List;

/** Empties a disk, working or not, and lets go of it. It stays a member if anything would be lost. */
final class Removal {
    private Removal() {}

    static void run(TaskContext context, Member leaving) {
        DiskArray array = context.array();
        int disk = leaving.entry().number();
        DiskState before = array.catalog().disks().states().get(disk);
        checkRoomWithout(context, disk);
        if (before != DiskState.UNREAD) {
            array.catalog().disks().setState(disk, DiskState.LEAVING);
        }
        context.forAllBlocks((title, blocks) -> new Mover(context)
                .move(title, Mover.Order.toEmpty(blocks, slot -> slot.disk() == disk, before == DiskState.UNREAD)));
        long left = array.catalog().disks().use().get(disk).fragments()
                + (before == DiskState.UNREAD ? context.progress().troubles() : 0);
        if (left > 0) {
            array.catalog().disks().setState(disk, before == DiskState.LEAVING ? DiskState.ACTIVE : before);
            throw new PlatterException(
                    "Disk " + disk + " stays, since " + left
                            + " of its fragments could not be moved; make room, remove the titles with lost blocks, or let uploads end, and try again.");
        }
        array.membership().retire(leaving);
    }

    private static void checkRoomWithout(TaskContext context, int disk) {
        List<DiskRoom> rooms = context.array()
                .rooms(1, member -> member.isLive() && member.entry().number() != disk);
        long others = rooms.stream().filter(DiskRoom::live).count();
        DiskUse use = context.array().catalog().disks().use().get(disk);
        if (others == 0) {
            throw new PlatterException("Disk " + disk + " is the only working one; add another first.");
        }
        context.titles().stream()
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
