package dev.platter.benchmarks.papers;

import static dev.platter.benchmarks.papers.PeriodTables.word;

import com.fasterxml.jackson.databind.JsonNode;
import dev.platter.benchmarks.papers.PrintedTable.Kind;
import dev.platter.devices.units.Units;
import java.util.List;
import java.util.Map;

/** Thesis chapter 6: servers. Striping leaves a retrieval no choice, so it has the cheapest. */
final class DesignTables {
    /** The thesis's 6 Mb/s, at one block a period however small. */
    private static final String VIDEO = " --rate 0.75MiB/s --shortest-period 1ms";

    /** Table 6.4's block sizes; 3416 KiB is the first whole number of pages over its 3.33 MB. */
    private static final Map<String, String> EDITING_BLOCKS = Map.of(
            "partial + lp-matching", "2MiB",
            "random-striping + lp-rounding", "5MiB",
            "duplicate + max-flow", "2MiB",
            "duplicate + lp-rounding", "3416KiB");

    static final List<PrintedTable> ALL = List.of(
            new PrintedTable(
                    "6.2",
                    "Table 6.2: the most streams on ten disks",
                    Kind.SIMULATED,
                    """
                    block | 1MiB | 2MiB | 5MiB
                    full-striping + primary       | 75  | 129 | 222
                    random-striping + lp-matching | 230 | 323 | 414
                    partial + lp-matching         | 300 | 365 | 420
                    duplicate + max-flow          | 274 | 327 | 370
                    duplicate + lp-matching       | 330 | 408 | 472
                    """,
                    (product, strategies, block) ->
                            field(product.plan(strategies, "--disks 10 --block-size " + block + VIDEO), "streams")),
            new PrintedTable(
                    "6.3",
                    "Table 6.3: the fewest disks for a response time of 10 s",
                    Kind.SIMULATED,
                    """
                    streams | 100 | 250 | 1000
                    full-striping + primary | 4 | 22 | -
                    random-striping + list  | 3 | 7  | 27
                    partial + lp-matching   | 3 | 7  | 26
                    duplicate + lp-matching | 3 | 6  | 22
                    """,
                    (product, strategies, streams) -> field(fewestDisks(product, strategies, streams), "disks")),
            new PrintedTable(
                    "6.3",
                    "Table 6.3: the smallest block on those disks, in MiB",
                    Kind.SIMULATED,
                    """
                    streams | 100 | 250 | 1000
                    full-striping + primary | 3.00 | 3.75 | -
                    random-striping + list  | 2.50 | 3.00 | 3.75
                    partial + lp-matching   | 2.00 | 2.00 | 3.75
                    duplicate + lp-matching | 1.25 | 2.50 | 3.75
                    """,
                    (product, strategies, streams) ->
                            field(fewestDisks(product, strategies, streams), "blockBytes") / Units.MIB),
            new PrintedTable(
                    "6.4",
                    "Table 6.4: the most fast streams on ten disks, with periods of 0.5 s",
                    Kind.SIMULATED,
                    """
                    MiB/s | 20 | 40 | 60 | 80
                    full-striping + primary                 | 9  | 5 | 3 | 2
                    partial + lp-matching                   | 9  | 4 | 3 | 2
                    random-striping + lp-rounding           | 12 | 6 | 4 | 3
                    duplicate + max-flow                    | 10 | 5 | 3 | 2
                    duplicate + lp-rounding                 | 14 | 7 | 4 | 3
                    full-striping:outer-half=true + primary | 12 | 7 | 5 | 4
                    """,
                    (product, strategies, rate) -> field(
                            product.plan(
                                    strategies,
                                    "--disks 10 --shortest-period 500ms --rate " + rate + "MiB/s --block-size "
                                            + EDITING_BLOCKS.getOrDefault(
                                                    strategies, Integer.parseInt(rate) / 2 + "MiB")),
                            "streams")),
            new PrintedTable(
                    "6.5",
                    "Table 6.5: the most streams on ten disks, when some write",
                    Kind.SIMULATED,
                    """
                    block and writes | 512KiB 33% | 512KiB 50% | 2MiB 33% | 2MiB 50%
                    full-striping + primary       | 50  | 50  | 129 | 129
                    partial + lp-matching         | 129 | 116 | 258 | 224
                    random-striping + lp-matching | 120 | 108 | 255 | 230
                    duplicate + lp-matching       | 162 | 118 | 270 | 226
                    """,
                    (product, strategies, column) -> field(
                            product.plan(
                                    strategies,
                                    "--disks 10 --block-size " + word(column, 0) + " --writes " + word(column, 1)
                                            + VIDEO),
                            "streams")));

    private DesignTables() {}

    private static JsonNode fewestDisks(Product product, String strategies, String streams) {
        return product.plan(strategies, "--response-time 10s --streams " + streams + VIDEO);
    }

    private static double field(JsonNode answer, String name) {
        return answer.required("feasible").booleanValue()
                ? answer.required(name).doubleValue()
                : Double.NaN;
    }
}
