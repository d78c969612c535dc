package dev.platter.benchmarks;

import dev.platter.devices.ClockKind;
import dev.platter.tools.report.Table;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;

/** A table of what the same work takes on a small subject and on a large one, which take turns. */
final class SideBySide {
    private final Table table = new Table("what", "small ms", "large ms", "ratio", "clock");

    /** Adds the medians of so many measurements, each of which is given its number and returns milliseconds. */
    <T> void compare(String what, List<T> both, int count, BiFunction<T, Integer, Double> measure) {
        List<List<Double>> times = List.of(new ArrayList<>(), new ArrayList<>());
        for (int turn = 0; turn < 2 * count; turn++) {
            int side = (turn + turn / 2) % 2;
            times.get(side).add(measure.apply(both.get(side), turn / 2));
        }
        double[] medians = times.stream()
                .mapToDouble(each -> Programs.median(each.stream().mapToDouble(Double::doubleValue)))
                .toArray();
        table.row(
                what,
                Table.fixed(medians[0], 1),
                Table.fixed(medians[1], 1),
                Table.fixed(medians[1] / medians[0], 2),
                ClockKind.MEASURED);
    }

    @Override
    public String toString() {
        return table.toString();
    }
}
