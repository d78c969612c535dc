package dev.platter.testkit;

import dev.platter.api.ArrayState;
import dev.platter.api.DiskRoom;
import dev.platter.api.Title;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;

/** Arrays to try placements on. */
public final class DiskArrays {
    /** The one title on these arrays. */
    public static final Title TITLE = new Title(1, "film", 4L << 30, 1);

    /** An empty {@link ThesisDisk}. */
    public static final DiskRoom EMPTY = new DiskRoom(ThesisDisk.CAPACITY_BYTES, ThesisDisk.CAPACITY_BYTES, 23, true);

    private DiskArrays() {}

    /** An array of these disks. */
    public static ArrayState of(List<DiskRoom> disks) {
        return new ArrayState(ThesisDisk.BLOCK_BYTES, disks, List.of(TITLE));
    }

    /** Empty disks of one kind. */
    public static ArrayState equal(int disks) {
        return of(Collections.nCopies(disks, EMPTY));
    }

    /** Partly filled disks of different sizes and speeds. */
    public static ArrayState unequal(int disks, long seed) {
        RandomGenerator random = new SplittableRandom(seed);
        return of(Stream.generate(() -> {
                    long capacityBytes = random.nextLong(1, 9) * ThesisDisk.CAPACITY_BYTES;
                    long freeBytes = random.nextLong(capacityBytes / 4, capacityBytes);
                    return new DiskRoom(capacityBytes, freeBytes, random.nextDouble(10, 80), true);
                })
                .limit(disks)
                .toList());
    }

    /** The array after the disk has failed. */
    public static ArrayState withFailed(ArrayState array, int disk) {
        DiskRoom old = array.disks().get(disk);
        return with(array, disk, new DiskRoom(old.capacityBytes(), old.freeBytes(), old.blocksPerSecond(), false));
    }

    /** The array after the disk has filled up. */
    public static ArrayState withFull(ArrayState array, int disk) {
        DiskRoom old = array.disks().get(disk);
        return with(array, disk, new DiskRoom(old.capacityBytes(), 0, old.blocksPerSecond(), old.live()));
    }

    private static ArrayState with(ArrayState array, int disk, DiskRoom room) {
        List<DiskRoom> disks = new ArrayList<>(array.disks());
        disks.set(disk, room);
        return new ArrayState(array.blockBytes(), disks, array.titles());
    }
}
