package dev.platter.api;

import java.util.List;
import java.util.random.RandomGenerator;

/**
 * Where a title of whole copies belongs from now on.
 *
 * @param copies how many each of its blocks is to have
 * @param remark a few words for the user on what changes, such as "groups 1 to 1, 4"; may be empty
 */
public record Revision(Title title, int copies, String remark, Blocks blocks) {
    /** Places the title's blocks anew. */
    @FunctionalInterface
    public interface Blocks {
        /**
         * The block's copies, on different disks. A target that is one of {@code current} stays as it is, any other
         * is written, and the rest of {@code current} are dropped.
         *
         * @throws NoRoomException if too few disks have room
         */
        List<Target> place(long block, List<Target> current, ArrayState array, RandomGenerator random);
    }

    /** Checks that the title keeps a copy. */
    public Revision {
        if (copies < 1) {
            throw new IllegalArgumentException("a title needs at least one copy, not " + copies);
        }
    }

    /** What holds for the title's blocks once all are revised. */
    public Layout layout() {
        return new Layout(1, copies, copies, Layout.BY_DEMAND);
    }
}
