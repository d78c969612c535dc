package dev.platter.benchmarks.papers;

import static dev.platter.benchmarks.papers.LoadTables.last;
import static dev.platter.benchmarks.papers.PeriodTables.word;

import dev.platter.benchmarks.papers.PrintedTable.Kind;
import java.util.List;

/**
 * What Korst's text says of the highest load. It counts over 36 million batches on a grid of array sizes that only its
 * tables give, so these run on arrays of our choice, with ten requests a disk. A claim of "very high probability" is
 * entered as no batch.
 */
final class KorstClaims {
    private static final int REQUESTS_PER_DISK = 10;

    static final List<PrintedTable> ALL = List.of(
            new PrintedTable(
                    "korst",
                    "Korst: share of the batches in which a disk is so many reads above n/m",
                    Kind.FREQUENCY,
                    """
                    disks | 5 | 10 | 20 | 40
                    linear + 4   | 5.6e-8 | 5.6e-8 | 5.6e-8 | 5.6e-8
                    reselect + 2 | 2.5e-5 | 2.5e-5 | 2.5e-5 | 2.5e-5
                    reselect + 3 | 0 | 0 | 0 | 0
                    max-flow + 2 | 1.8e-6 | 1.8e-6 | 1.8e-6 | 1.8e-6
                    max-flow + 3 | 0 | 0 | 0 | 0
                    """,
                    (product, row, disks) -> share(product, row, disks, "--retrieval linear,reselect,max-flow")),
            new PrintedTable(
                    "korst",
                    "Korst: the same, calculated for ten disks",
                    Kind.CALCULATED,
                    """
                    requests | 50 | 100
                    linear + 4, exactly | 5.6e-8 | 5.6e-8
                    max-flow + 2, at most | 1.8e-6 | 1.8e-6
                    """,
                    (product, row, requests) -> product.bound("--disks 10 --requests " + requests
                                    + (row.startsWith("linear")
                                            ? " --linear --load " + (last(requests) / 10 + 4)
                                            : " --load " + (last(requests) / 10 + 2)))
                            .required("probability")
                            .doubleValue()),
            new PrintedTable(
                    "korst",
                    "Korst: the same with one disk failed",
                    Kind.FREQUENCY,
                    """
                    disks | 10 | 20 | 40
                    reselect + 3 | 0 | 0 | 0
                    """,
                    (product, row, disks) -> share(product, row, disks, "--retrieval reselect --failed 1")),
            new PrintedTable(
                    "korst",
                    "Korst: the same with 75% of the blocks duplicated",
                    Kind.FREQUENCY,
                    """
                    disks | 10 | 20 | 40
                    reselect + 3 | 0 | 0 | 0
                    """,
                    (product, row, disks) ->
                            share(product, row, disks, "--retrieval reselect --placement partial:q=0.75")));

    private KorstClaims() {}

    private static double share(Product product, String row, String disks, String options) {
        return product.shareReaching(
                "--disks " + disks + " --requests " + REQUESTS_PER_DISK * last(disks) + " " + options,
                word(row, 0),
                REQUESTS_PER_DISK + last(row));
    }
}
