package dev.platter.benchmarks;

import dev.platter.tools.report.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;

/** Two measurements taken turn about, so that a noisy machine troubles both alike. */
record Rounds(List<Double> ours, List<Double> theirs) {
    static Rounds of(int count, DoubleSupplier ours, DoubleSupplier theirs) {
        Rounds rounds = new Rounds(new ArrayList<>(), new ArrayList<>());
        for (int turn = 0; turn < 2 * count; turn++) {
            boolean isOurs = turn % 4 == 0 || turn % 4 == 3;
            (isOurs ? rounds.ours : rounds.theirs).add((isOurs ? ours : theirs).getAsDouble());
        }
        return rounds;
    }

    String ourMedian() {
        return Table.fixed(Programs.median(ours.stream().mapToDouble(Double::doubleValue)), 0);
    }

    String theirMedian() {
        return Table.fixed(Programs.median(theirs.stream().mapToDouble(Double::doubleValue)), 0);
    }

    /** The median of the rounds' ratios, and their range. */
    String ratio() {
        double[] ratios = IntStream.range(0, ours.size())
                .mapToDouble(round -> ours.get(round) / theirs.get(round))
                .sorted()
                .toArray();
        return Table.fixed(Programs.median(Arrays.stream(ratios)), 2) + " (" + Table.fixed(ratios[0], 2) + " to "
                + Table.fixed(ratios[ratios.length - 1], 2) + ")";
    }
}
