package dev.platter.benchmarks.papers;

import com.fasterxml.jackson.databind.JsonNode;
import dev.platter.benchmarks.papers.PrintedTable.Kind;
import java.util.List;

/** Thesis 5.2: periods on ten disks with blocks of 1 MiB. The printed seconds are given in milliseconds. */
final class PeriodTables {
    static final List<PrintedTable> ALL = List.of(
            new PrintedTable(
                    "5.8",
                    "Table 5.8: the most that a period can be, in multiples of the optimum",
                    Kind.CALCULATED,
                    """
                    requests | 50 | 100 | 150 | 200 | 250
                    1MiB lp-rounding | 1.73 | 1.38 | 1.25 | 1.19 | 1.15
                    1MiB lp-matching | 1.31 | 1.16 | 1.11 | 1.08 | 1.07
                    5MiB lp-rounding | 1.22 | 1.11 | 1.07 | 1.06 | 1.04
                    5MiB lp-matching | 1.38 | 1.19 | 1.13 | 1.10 | 1.08
                    """,
                    (product, row, requests) -> product.guarantee(
                                    "--disks 10 --requests " + requests + " --block-size " + word(row, 0))
                            .required(row.endsWith("rounding") ? "lpRoundingRatio" : "lpMatchingRatio")
                            .doubleValue()),
            new PrintedTable(
                    "5.9",
                    "Table 5.9: duplicates, mean period in ms",
                    Kind.SIMULATED,
                    """
                    requests | 50 | 100 | 150 | 200 | 250
                    bound       | 212 | 407 | 602 | 797 | 992
                    max-flow    | 262 | 491 | 721 | 951 | 1180
                    list        | 244 | 456 | 670 | 885 | 1100
                    lp-rounding | 240 | 435 | 630 | 826 | 1021
                    lp-matching | 235 | 429 | 623 | 818 | 1014
                    """,
                    (product, row, requests) -> duplicates(product, row, requests, "mean")),
            new PrintedTable(
                    "5.9",
                    "Table 5.9: duplicates, longest period in ms",
                    Kind.SIMULATED,
                    """
                    requests | 50 | 100 | 150 | 200 | 250
                    bound       | 252 | 440 | 631 | 821 | 1021
                    max-flow    | 347 | 588 | 820 | 1059 | 1302
                    list        | 286 | 497 | 710 | 926 | 1146
                    lp-rounding | 286 | 486 | 675 | 869 | 1070
                    lp-matching | 275 | 463 | 655 | 851 | 1048
                    """,
                    (product, row, requests) -> duplicates(product, row, requests, "max")),
            new PrintedTable(
                    "5.10",
                    "Table 5.10: share of the blocks read from each zone, for 100 requests",
                    Kind.SIMULATED,
                    """
                    zone | max-flow | lp-matching
                    1  | 0.141273 | 0.278348
                    2  | 0.141264 | 0.260429
                    3  | 0.062953 | 0.101366
                    4  | 0.074947 | 0.104767
                    5  | 0.090202 | 0.099780
                    6  | 0.078042 | 0.066265
                    7  | 0.035999 | 0.023451
                    8  | 0.072076 | 0.032378
                    9  | 0.048062 | 0.013705
                    10 | 0.045054 | 0.007947
                    11 | 0.045080 | 0.005765
                    12 | 0.044921 | 0.002981
                    13 | 0.032966 | 0.001183
                    14 | 0.048033 | 0.001130
                    15 | 0.039123 | 0.000500
                    """,
                    (product, zone, retrieval) -> zoneShare(product, retrieval, "100", zone)),
            new PrintedTable(
                    "5.11",
                    "Table 5.11: share of the blocks read from each zone, for 250 requests",
                    Kind.SIMULATED,
                    """
                    zone | max-flow | lp-matching
                    1  | 0.141116 | 0.282132
                    2  | 0.141236 | 0.279803
                    3  | 0.063099 | 0.117708
                    4  | 0.075098 | 0.123454
                    5  | 0.090110 | 0.107147
                    6  | 0.078059 | 0.057080
                    7  | 0.036076 | 0.014903
                    8  | 0.072027 | 0.013124
                    9  | 0.047977 | 0.003147
                    10 | 0.045084 | 0.000918
                    11 | 0.044979 | 0.000462
                    12 | 0.045074 | 0.000093
                    13 | 0.033008 | 0.000016
                    14 | 0.048004 | 0.000010
                    15 | 0.039052 | 0.000003
                    """,
                    (product, zone, retrieval) -> zoneShare(product, retrieval, "250", zone)),
            new PrintedTable(
                    "5.12",
                    "Table 5.12: partial duplication of 100 requests, period in ms",
                    Kind.SIMULATED,
                    """
                    q | 0.8 | 0.6 | 0.4 | 0.2
                    max-flow mean             | 492 | 498 | 526 | 591
                    max-flow mean centered    | 491 | 498 | 524 | 590
                    lp-matching mean          | 443 | 461 | 504 | 584
                    lp-matching mean centered | 438 | 454 | 496 | 581
                    max-flow max              | 595 | 744 | 913 | 1022
                    max-flow max centered     | 591 | 699 | 850 | 1019
                    lp-matching max           | 505 | 744 | 913 | 1022
                    lp-matching max centered  | 498 | 699 | 850 | 1019
                    """,
                    (product, row, share) ->
                            partial(product, row, share + ":centered=" + row.endsWith("centered"), "fixed")),
            new PrintedTable(
                    "5.13",
                    "Table 5.13: the same with a random duplicated share",
                    Kind.SIMULATED,
                    """
                    q | 0.8 | 0.6 | 0.4 | 0.2
                    max-flow mean    | 492 | 498 | 525 | 593
                    lp-matching mean | 442 | 461 | 502 | 584
                    max-flow max     | 583 | 754 | 961 | 1072
                    lp-matching max  | 520 | 754 | 961 | 1072
                    """,
                    (product, row, share) -> partial(product, row, share, "random")),
            new PrintedTable(
                    "5.14",
                    "Table 5.14: random striping, period in ms",
                    Kind.SIMULATED,
                    """
                    requests | 100 mean | 100 p99 | 100 max | 200 mean | 200 p99 | 200 max
                    max-flow    | 624 | 657 | 682 | 1222 | 1255 | 1269
                    list        | 588 | 612 | 639 | 1136 | 1157 | 1176
                    lp-rounding | 589 | 612 | 626 | 1137 | 1157 | 1171
                    """,
                    (product, retrieval, column) -> product.simulate(
                                    "--disks 10 --skip-bound --placement random-striping --retrieval max-flow,list,lp-rounding --requests "
                                            + word(column, 0),
                                    retrieval)
                            .required(word(column, 1) + "PeriodMs")
                            .doubleValue()));

    private PeriodTables() {}

    static String word(String label, int index) {
        return List.of(label.split(" ", -1)).get(index);
    }

    private static JsonNode duplicates(Product product, String retrieval, String requests) {
        return product.simulate(
                "--disks 10 --retrieval max-flow,list,lp-rounding,lp-matching --requests " + requests, retrieval);
    }

    private static double duplicates(Product product, String row, String requests, String statistic) {
        boolean isBound = row.equals("bound");
        return duplicates(product, isBound ? "list" : row, requests)
                .required(statistic + (isBound ? "LowerBoundMs" : "PeriodMs"))
                .doubleValue();
    }

    private static double zoneShare(Product product, String retrieval, String requests, String zone) {
        return duplicates(product, retrieval, requests)
                .required("zoneShares")
                .required(Integer.parseInt(zone) - 1)
                .doubleValue();
    }

    private static double partial(Product product, String row, String share, String duplicatedShare) {
        return product.simulate(
                        "--disks 10 --requests 100 --skip-bound --retrieval max-flow,lp-matching --placement partial:q="
                                + share + " --duplicated-share " + duplicatedShare,
                        word(row, 0))
                .required(word(row, 1) + "PeriodMs")
                .doubleValue();
    }
}
