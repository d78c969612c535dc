package dev.platter.strategies.video;

import dev.platter.api.ArrayState;
import dev.platter.api.DiskRoom;
import dev.platter.api.NoRoomException;
import dev.platter.api.Setting;
import dev.platter.api.Target;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A striping group: consecutive disks, over which one copy of a title is dealt block by block. */
record Group(int number, int firstDisk, int endDisk) {
    static final Setting WIDTH = Setting.integer("width", 1, 1, 1024, "disks in a striping group");

    /** The array's groups, of which the last may be narrower. */
    static List<Group> all(int disks, int width) {
        return IntStream.range(0, Math.ceilDiv(disks, width))
                .mapToObj(number -> new Group(number, number * width, Math.min(disks, (number + 1) * width)))
                .toList();
    }

    int width() {
        return endDisk - firstDisk;
    }

    boolean has(Target target) {
        return target.disk() >= firstDisk && target.disk() < endDisk;
    }

    Stream<DiskRoom> liveDisks(ArrayState array) {
        return array.disks().subList(firstDisk, endDisk).stream().filter(DiskRoom::live);
    }

    /** The disk whose turn it is; failing that the next in the group, and then the next in the array, that will do. */
    int diskFor(long turn, ArrayState array, List<Target> taken) {
        int disks = array.disks().size();
        return IntStream.concat(
                        IntStream.range(0, width()).map(skipped -> firstDisk + Math.floorMod(turn + skipped, width())),
                        IntStream.range(0, disks).map(skipped -> Math.floorMod(endDisk + turn + skipped, disks)))
                .filter(disk ->
                        array.disks().get(disk).hasRoom() && taken.stream().noneMatch(target -> target.disk() == disk))
                .findFirst()
                .orElseThrow(
                        () -> new NoRoomException("no disk has room for copy " + (taken.size() + 1) + " of a block"));
    }
}
