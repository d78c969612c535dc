package dev.platter.controller.repair;

import dev.platter.api.DiskRoom;
import dev.platter.controller.array.DiskArray;
import dev.platter.controller.catalog.DiskState;
import dev.platter.controller.catalog.DiskUse;
import dev.platter.controller.disks.Member;
import dev.platter.controller.disks.Membership;
import dev.platter.controller.namespace.TitleTable;
import dev.platter.devices.PlatterException;
import dev.platter.devices.units.Units;
import java.util.List;
import java.util.Set;

/** Empties a disk, working or not, and lets go of it. It stays a member if anything would be lost. */
final class Removal {
    private Removal() {}

    static void run(TaskContext context, Member leaving) {
        DiskArray array = context.array();
        int disk = leaving.entry().number();
        DiskState before = array.catalog().disks().states().get(disk);
        checkRoomWithout(context, disk);
        if (before != DiskState.UNREAD) {
            context.setState(disk, DiskState.LEAVING);
        }
        if (before == DiskState.UNREAD) {
            context.forBlocksThat(
                    each -> each.block().slots().size() < each.block().fragmentCount(),
                    context.groupsToEmpty(_ -> false, true));
        } else {
            context.forBlocksOn(Set.of(disk), context.groupsToEmpty(slot -> slot.disk() == disk, false));
        }
        long left = array.catalog().disks().use().get(disk).fragments()
                + (before == DiskState.UNREAD ? context.progress().troubles() : 0);
        Membership.Retirement retirement =
                left > 0 ? Membership.Retirement.NOT_EMPTY : array.membership().retire(leaving, array.commits());
        if (retirement == Membership.Retirement.LABEL_LEFT) {
            context.progress().add(Progress.Count.LABELS_LEFT, 1);
        }
        if (retirement == Membership.Retirement.NOT_EMPTY) {
            context.setState(disk, before == DiskState.LEAVING ? DiskState.ACTIVE : before);
            throw new PlatterException(
                    "Disk " + disk + " stays, since " + left
                            + " of its fragments could not be moved; make room, remove the titles with lost blocks, or let uploads end, and try again.");
        }
    }

    private static void checkRoomWithout(TaskContext context, int disk) {
        List<DiskRoom> rooms = context.array()
                .rooms(
                        context.array().blockBytes(),
                        1,
                        member -> member.isLive() && member.entry().number() != disk);
        long others = rooms.stream().filter(DiskRoom::live).count();
        DiskUse use = context.array().catalog().disks().use().get(disk);
        if (others == 0) {
            throw new PlatterException("Disk " + disk + " is the only working one; add another first.");
        }
        TitleTable titles = context.array().titles();
        titles.kinds().stream()
                .filter(kind ->
                        use.fragments() > 0 && kind.bytes() > 0 && kind.layout().maxFragments() > others)
                .flatMap(kind -> titles.ofKind(kind, 0, 1).stream())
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
