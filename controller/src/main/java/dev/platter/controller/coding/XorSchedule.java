package dev.platter.controller.coding;

import dev.platter.devices.Segments;
import java.lang.foreign.MemorySegment;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.function.IntSupplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A matrix over a field, applied by XORs and shifts alone, with no table. Each target is summed by Horner's rule: for each bit
 * of the factors, from the highest, the sum so far is doubled, and the rows whose factors have that bit are added.
 */
final class XorSchedule {
    /** The fragments are copied into rows that stay in the processor's first cache. Longer ones were faster only for wide codes. */
    private static final int SHORT_ROW_BYTES = 768;

    private static final int LONG_ROW_BYTES = 1536;
    private static final int MOST_SOURCES_IN_SHORT_ROWS = 6;

    /** With its header, a row then fills whole cache lines. So all rows are aligned alike, which more than doubles the loops' speed. */
    private static final int PADDING_WORDS = 6;

    /** What a loop does to the sum before it adds its terms. */
    private enum Prelude {
        CLEAR,
        KEEP,
        DOUBLE
    }

    /** Its terms are numbers of rows: the sources, the targets, and one of zeros. */
    private record Loop(Prelude prelude, int first, int second, int third, int fourth) {}

    private final GaloisField field;
    private final int zeroRow;
    private final List<List<Loop>> loopsByTarget;

    /** Each target has a factor for each source and each target. Those for itself and for later targets are 0. */
    XorSchedule(GaloisField field, int[][] factors) {
        this.field = field;
        zeroRow = factors[0].length;
        loopsByTarget = Arrays.stream(factors).map(XorSchedule::loopsFor).toList();
    }

    void run(List<Segments> sources, List<Segments> targets) {
        int rowBytes = sources.size() > MOST_SOURCES_IN_SHORT_ROWS ? LONG_ROW_BYTES : SHORT_ROW_BYTES;
        long[][] rows = new long[zeroRow + 1][rowBytes / Long.BYTES + PADDING_WORDS];
        Cursor[] cursors = Stream.concat(sources.stream(), targets.stream())
                .map(Cursor::new)
                .toArray(Cursor[]::new);
        for (long leftBytes = sources.getFirst().byteSize(); leftBytes > 0; ) {
            leftBytes -= runStretch(cursors, sources.size(), rows);
        }
    }

    /** Tells how many bytes of each fragment it has done. */
    private long runStretch(Cursor[] cursors, int sources, long[][] rows) {
        long lengthBytes = (long) Long.BYTES * (rows[0].length - PADDING_WORDS);
        for (Cursor cursor : cursors) {
            lengthBytes = Math.min(lengthBytes, cursor.contiguousBytes());
        }
        int words = (int) lengthBytes / Long.BYTES;
        int row = 0;
        for (; row < sources; row++) {
            MemorySegment.copy(cursors[row].take(lengthBytes), RowLoops.WORD, 0, rows[row], 0, words);
        }
        for (; row < cursors.length; row++) {
            for (Loop loop : loopsByTarget.get(row - sources)) {
                apply(loop, rows, rows[row], words);
            }
            MemorySegment.copy(rows[row], 0, cursors[row].take(lengthBytes), RowLoops.WORD, 0, words);
        }
        return lengthBytes;
    }

    private void apply(Loop loop, long[][] rows, long[] sum, int words) {
        long[] first = rows[loop.first()];
        long[] second = rows[loop.second()];
        long[] third = rows[loop.third()];
        long[] fourth = rows[loop.fourth()];
        switch (loop.prelude()) {
            case CLEAR -> RowLoops.set(sum, first, second, third, fourth, words);
            case KEEP -> RowLoops.add(sum, first, second, third, fourth, words);
            case DOUBLE -> {
                if (field == GaloisField.FOUR_BITS) {
                    RowLoops.doubleNibblesAndAdd(sum, first, second, third, fourth, words);
                } else {
                    RowLoops.doubleBytesAndAdd(sum, first, second, third, fourth, words);
                }
            }
        }
    }

    private static List<Loop> loopsFor(int[] factors) {
        List<Loop> loops = new ArrayList<>();
        for (int bit = Integer.highestOneBit(Arrays.stream(factors).max().orElseThrow()); bit > 0; bit >>= 1) {
            int wanted = bit;
            Deque<Integer> terms = IntStream.range(0, factors.length)
                    .filter(row -> (factors[row] & wanted) != 0)
                    .boxed()
                    .collect(Collectors.toCollection(ArrayDeque::new));
            IntSupplier next = () -> terms.isEmpty() ? factors.length : terms.removeFirst();
            Prelude prelude = loops.isEmpty() ? Prelude.CLEAR : Prelude.DOUBLE;
            do {
                loops.add(new Loop(prelude, next.getAsInt(), next.getAsInt(), next.getAsInt(), next.getAsInt()));
                prelude = Prelude.KEEP;
            } while (!terms.isEmpty());
        }
        return loops;
    }

    /** A place in memory that may be made of pages. */
    private static final class Cursor {
        private final Iterator<MemorySegment> rest;
        private MemorySegment segment;
        private long atByte;

        Cursor(Segments memory) {
            rest = memory.list().iterator();
            segment = rest.next();
        }

        long contiguousBytes() {
            if (atByte == segment.byteSize()) {
                segment = rest.next();
                atByte = 0;
            }
            return segment.byteSize() - atByte;
        }

        MemorySegment take(long lengthBytes) {
            atByte += lengthBytes;
            return segment.asSlice(atByte - lengthBytes, lengthBytes);
        }
    }
}
