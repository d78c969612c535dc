package dev.platter.benchmarks.papers;

import dev.platter.benchmarks.papers.PrintedTable.Kind;
import java.util.List;

/** Thesis 5.1: how likely it is that the best plan loads some disk with α reads. All are for ten disks. */
final class LoadTables {
    private static final String STRIPED = " --placement random-striping";

    static final List<PrintedTable> ALL = List.of(
            new PrintedTable(
                    "5.1",
                    "Table 5.1: duplicates, the bound",
                    Kind.CALCULATED,
                    """
                    requests | α = n/m + 1 | α = n/m + 2 | α = n/m + 3
                    50  | 3.17e-1 | 2.66e-6 | 9.12e-11
                    100 | 2.52e-2 | 1.02e-7 | 3.67e-13
                    150 | 3.22e-3 | 2.42e-8 | 2.46e-14
                    200 | 4.51e-4 | 1.33e-8 | 3.24e-15
                    250 | 6.53e-5 | 3.41e-9 | 7.32e-16
                    """,
                    (product, requests, load) -> bound(product, "--requests " + requests, alpha(requests, 1, load))),
            new PrintedTable(
                    "5.1",
                    "Table 5.1: duplicates, simulated",
                    Kind.FREQUENCY,
                    """
                    requests | α = n/m + 1 | α = n/m + 2 | α = n/m + 3
                    50  | 1.88e-1 | 0 | 0
                    100 | 2.31e-2 | 0 | 0
                    150 | 3.16e-3 | 0 | 0
                    200 | 3.6e-4  | 0 | 0
                    250 | 8e-5    | 0 | 0
                    """,
                    (product, requests, load) ->
                            simulated(product, "--requests " + requests, alpha(requests, 1, load))),
            new PrintedTable(
                    "5.2",
                    "Table 5.2: the bound's terms for 100 requests",
                    Kind.CALCULATED,
                    """
                    disks in the set | 2 | 4 | 6 | 8 | 9
                    α = 11 | 3.25e-13 | 1.53e-9 | 2.92e-6 | 1.78e-3 | 2.33e-2
                    """,
                    (product, load, size) -> product.bound("--disks 10 --requests 100 --terms --load " + last(load))
                            .required("terms")
                            .required(last(size) - 1)
                            .doubleValue()),
            new PrintedTable(
                    "5.3",
                    "Table 5.3: the bound as the requests near a multiple of the disks",
                    Kind.CALCULATED,
                    """
                    requests | 92 | 94 | 96 | 98 | 100 | 101
                    α = 11 | 1.98e-6 | 3.19e-5 | 4.58e-4 | 4.20e-3 | 2.52e-2 | 1
                    """,
                    (product, load, requests) -> bound(product, "--requests " + requests, last(load))),
            new PrintedTable(
                    "5.4",
                    "Table 5.4: partial duplication of 100 requests, the bound",
                    Kind.CALCULATED,
                    """
                    q | α = 11 | 12 | 13 | 14 | 15 | 16 | 17 | 18
                    0   | 1 | 1 | 1 | 1 | 1 | 7.39e-1 | 2.82e-1 | 1.15e-1
                    0.1 | 1 | 1 | 1 | 1 | 6.92e-1 | 2.39e-1 | 9.18e-2 | 3.64e-2
                    0.2 | 1 | 1 | 1 | 6.53e-1 | 1.98e-1 | 6.96e-2 | 2.58e-2 | 9.54e-3
                    0.3 | 1 | 1 | 6.48e-1 | 1.59e-1 | 4.97e-2 | 1.69e-2 | 5.79e-3 | 1.91e-3
                    0.4 | 1 | 8.15e-1 | 1.25e-1 | 3.27e-2 | 1.00e-2 | 3.11e-3 | 9.36e-4 | 2.67e-4
                    0.5 | 1 | 1.16e-1 | 1.95e-2 | 5.08e-3 | 1.39e-3 | 3.73e-4 | 9.03e-5 | 2.24e-5
                    0.6 | 9.92e-1 | 1.20e-2 | 2.05e-3 | 4.77e-4 | 1.09e-4 | 2.35e-5 | 4.76e-6 | 9.01e-7
                    0.7 | 3.20e-1 | 7.27e-4 | 1.03e-4 | 1.88e-5 | 3.26e-6 | 5.28e-7 | 7.98e-8 | 1.12e-8
                    0.8 | 1.26e-1 | 2.03e-5 | 1.17e-6 | 1.44e-7 | 1.67e-8 | 1.79e-9 | 1.79e-10 | 1.68e-11
                    0.9 | 5.53e-2 | 9.87e-7 | 3.55e-10 | 1.98e-11 | 1.14e-12 | 6.08e-14 | 3.02e-15 | 1.40e-16
                    1   | 2.52e-2 | 1.02e-7 | 3.67e-13 | 5.96e-18 | 7.59e-22 | 5.92e-25 | 9.47e-28 | 1.66e-33
                    """,
                    (product, share, load) ->
                            bound(product, "--requests 100 --placement partial:q=" + share, last(load))),
            new PrintedTable(
                    "5.4",
                    "Table 5.4: partial duplication of 100 requests, simulated",
                    Kind.FREQUENCY,
                    """
                    q | α = 11 | 12 | 13 | 14 | 15 | 16 | 17 | 18
                    0   | 1 | 9.99e-1 | 9.68e-1 | 8.28e-1 | 5.95e-1 | 3.63e-1 | 1.99e-1 | 9.99e-2
                    0.1 | 1 | 9.77e-1 | 8.20e-1 | 5.56e-1 | 3.17e-1 | 1.61e-1 | 7.50e-2 | 3.28e-2
                    0.2 | 9.98e-1 | 8.40e-1 | 5.24e-1 | 2.72e-1 | 1.26e-1 | 5.34e-2 | 2.15e-2 | 8.11e-3
                    0.3 | 9.68e-1 | 5.20e-1 | 2.26e-1 | 9.31e-2 | 3.63e-2 | 1.31e-2 | 4.52e-3 | 1.47e-3
                    0.4 | 8.22e-1 | 2.01e-1 | 6.51e-2 | 2.17e-2 | 6.59e-3 | 1.78e-3 | 5.10e-4 | 1.30e-4
                    0.5 | 5.58e-1 | 4.27e-2 | 1.02e-2 | 2.89e-3 | 7.60e-4 | 2.10e-4 | 2.00e-5 | 0
                    0.6 | 3.18e-1 | 5.02e-3 | 8.70e-4 | 2.20e-4 | 5.00e-5 | 0 | 0 | 0
                    0.7 | 1.73e-1 | 2.90e-4 | 4.00e-5 | 0 | 0 | 0 | 0 | 0
                    0.8 | 8.85e-2 | 1.00e-5 | 0 | 0 | 0 | 0 | 0 | 0
                    0.9 | 4.59e-2 | 0 | 0 | 0 | 0 | 0 | 0 | 0
                    1   | 2.31e-2 | 0 | 0 | 0 | 0 | 0 | 0 | 0
                    """,
                    (product, share, load) -> simulated(
                            product,
                            "--requests 100 --duplicated-share fixed --placement partial:q=" + share,
                            last(load))),
            new PrintedTable(
                    "5.5",
                    "Table 5.5: the most requests, for α = 12",
                    Kind.CALCULATED,
                    """
                    probability | q = 0 | 0.1 | 0.2 | 0.3 | 0.4 | 0.5 | 0.6 | 0.7 | 0.8 | 0.9 | 1
                    1e-3 | 35 | 38 | 43 | 48 | 55 | 66 | 81 | 101 | 104 | 106 | 106
                    1e-6 | 20 | 22 | 24 | 27 | 30 | 36 | 43 | 56 | 90 | 100 | 101
                    1e-9 | 14 | 15 | 16 | 17 | 19 | 22 | 26 | 32 | 46 | 87 | 96
                    """,
                    (product, probability, share) -> product.bound(
                                    "--disks 10 --load 12 --probability " + probability + " --placement partial:"
                                            + (share.contains("=") ? share.replace(" ", "") : "q=" + share))
                            .required("requests")
                            .doubleValue()),
            new PrintedTable(
                    "5.6",
                    "Table 5.6: random striping, the bound",
                    Kind.CALCULATED,
                    """
                    requests | α = 2n/m + 1 | α = 2n/m + 2 | α = 2n/m + 3
                    50  | 7.78e-1 | 2.65e-4 | 4.46e-8
                    100 | 1.01e-1 | 3.85e-5 | 5.07e-9
                    150 | 2.17e-2 | 1.58e-3 | 1.17e-9
                    200 | 5.22e-3 | 6.63e-6 | 5.05e-10
                    250 | 1.31e-3 | 2.38e-6 | 4.24e-10
                    """,
                    (product, requests, load) ->
                            bound(product, "--requests " + requests + STRIPED, alpha(requests, 2, load))),
            new PrintedTable(
                    "5.6",
                    "Table 5.6: random striping, simulated",
                    Kind.FREQUENCY,
                    """
                    requests | α = 2n/m + 1 | α = 2n/m + 2 | α = 2n/m + 3
                    50  | 3.60e-1 | 4e-5 | 0
                    100 | 8.64e-2 | 4e-5 | 0
                    150 | 2.12e-2 | 3e-5 | 0
                    200 | 5.14e-3 | 0 | 0
                    250 | 1.23e-3 | 0 | 0
                    """,
                    (product, requests, load) ->
                            simulated(product, "--requests " + requests + STRIPED, alpha(requests, 2, load))));

    private LoadTables() {}

    /** The whole number that a label ends in. */
    static int last(String label) {
        return Integer.parseInt(label.substring(label.lastIndexOf(' ') + 1));
    }

    private static int alpha(String requests, int readsPerBlock, String column) {
        return readsPerBlock * last(requests) / 10 + last(column);
    }

    private static double bound(Product product, String options, int load) {
        return product.bound("--disks 10 --load " + load + " " + options)
                .required("probability")
                .doubleValue();
    }

    private static double simulated(Product product, String options, int load) {
        return product.shareReaching("--disks 10 --retrieval max-flow " + options, "max-flow", load);
    }
}
