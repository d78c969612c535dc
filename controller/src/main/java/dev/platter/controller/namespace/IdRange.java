package dev.platter.controller.namespace;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.LongStream;

/** The ids from {@code first} to {@code last}, both included. */
public record IdRange(long first, long last) {
    public static final int STORED_BYTES = 2 * Long.BYTES;

    /** The fewest ranges that hold just these ids. */
    public static List<IdRange> of(LongStream ids) {
        List<IdRange> ranges = new ArrayList<>();
        ids.sorted()
                .forEachOrdered(id -> ranges.add(new IdRange(
                        !ranges.isEmpty() && ranges.getLast().last() + 1 >= id
                                ? ranges.removeLast().first()
                                : id,
                        id)));
        return ranges;
    }
}
