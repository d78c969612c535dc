package dev.platter.controller.coding;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.platter.devices.Segments;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The systematic Cauchy Reed-Solomon code in which any {@code need} of {@code fragments} rebuild the others. Its first parity is
 * the XOR of the subblocks. docs/format.md defines it.
 */
public record ErasureCode(int need, int fragments) {
    private record Recovery(ErasureCode code, List<Integer> sources, List<Integer> targets) {}

    private static final Cache<Recovery, XorSchedule> SCHEDULES =
            Caffeine.newBuilder().executor(Runnable::run).maximumSize(1024).build();

    /**
     * Fills the targets from the sources, of which there are {@code need}.
     *
     * @param memory each fragment's, all of one length, which is a multiple of 8
     */
    public void rebuild(List<Integer> sources, List<Integer> targets, IntFunction<Segments> memory) {
        SCHEDULES
                .get(
                        new Recovery(this, List.copyOf(sources), List.copyOf(targets)),
                        _ -> new XorSchedule(field(), factors(sources, targets)))
                .run(
                        sources.stream().map(memory::apply).toList(),
                        targets.stream().map(memory::apply).toList());
    }

    private GaloisField field() {
        return GaloisField.forFragments(fragments);
    }

    /** What each subblock is multiplied by, for the sum that is this fragment. */
    private int[] rowOf(int fragment) {
        int[] row = new int[need];
        Arrays.setAll(row, subblock -> {
            int point = fragments - need + subblock;
            return fragment < need
                    ? (fragment == subblock ? 1 : 0)
                    : field().times(point, field().inverse(point ^ (fragment - need)));
        });
        return row;
    }

    /** The subblocks and the first parity add up to nothing, so the last of those that is made needs only the others' XOR. */
    private int[][] factors(List<Integer> sources, List<Integer> targets) {
        List<Integer> rows = Stream.concat(sources.stream(), targets.stream()).toList();
        int[][] factors = Arrays.stream(coefficients(sources, targets))
                .map(each -> Arrays.copyOf(each, rows.size()))
                .toArray(int[][]::new);
        int[] inSum = IntStream.range(0, rows.size())
                .filter(row -> rows.get(row) <= need)
                .toArray();
        if (inSum.length == need + 1) {
            int[] last = factors[inSum[need] - need];
            Arrays.fill(last, 0);
            Arrays.stream(inSum, 0, need).forEach(row -> last[row] = 1);
        }
        return factors;
    }

    /** For each target, the factors of the sources. Column operations that turn the sources' rows into the identity leave those. */
    private int[][] coefficients(List<Integer> sources, List<Integer> targets) {
        GaloisField field = field();
        int[][] rows = Stream.concat(sources.stream(), targets.stream())
                .map(this::rowOf)
                .toArray(int[][]::new);
        for (int step = 0; step < need; step++) {
            int[] pivotRow = rows[step].clone();
            int pivot = IntStream.range(step, need)
                    .filter(column -> pivotRow[column] != 0)
                    .findFirst()
                    .orElseThrow();
            int scale = field.inverse(pivotRow[pivot]);
            for (int[] row : rows) {
                int factor = field.times(row[pivot], scale);
                for (int column = 0; factor != 0 && column < need; column++) {
                    row[column] ^= field.times(factor, pivotRow[column]);
                }
                row[pivot] = row[step];
                row[step] = factor;
            }
        }
        return Arrays.copyOfRange(rows, need, rows.length);
    }
}
