package dev.platter.testkit;

import dev.platter.api.Disk;
import dev.platter.api.Fragment;
import dev.platter.api.Target;
import java.util.Arrays;

/** The disk of Aerts' thesis (Table 5.7) with blocks of 1 MiB, on the simulated clock. */
public final class ThesisDisk {
    /** The size of a block. */
    public static final long BLOCK_BYTES = 1 << 20;

    /** The size of the disk. */
    public static final long CAPACITY_BYTES = 40L << 30;

    /** The disk with nothing to do. */
    public static final Disk IDLE = new Disk(14.3, 9.3);

    /** The table's zone sizes are these numbers of 333rds. */
    private static final int[] ZONE_PARTS = {47, 47, 21, 25, 30, 26, 12, 24, 16, 15, 15, 15, 11, 16, 13};

    private static final int ALL_PARTS = Arrays.stream(ZONE_PARTS).sum();

    private static final double[] BLOCK_MILLIS = {
        22, 23.3, 24.9, 25.8, 27, 28.4, 29.6, 31.6, 32.8, 34.6, 35.5, 38.7, 40.6, 42.6, 45.7
    };

    private ThesisDisk() {}

    /** A fragment at the target, of a block that {@code need} fragments rebuild. */
    public static Fragment fragment(Target target, int need) {
        int zone = 0;
        for (int end = ZONE_PARTS[0]; end < target.position() * ALL_PARTS; end += ZONE_PARTS[zone]) {
            zone++;
        }
        long offsetBytes = (long) (target.position() * (CAPACITY_BYTES - BLOCK_BYTES));
        return new Fragment(target.disk(), offsetBytes, BLOCK_BYTES / need, BLOCK_MILLIS[zone] / need);
    }
}
