package dev.platter.tools.sizing;

import dev.platter.devices.WrongCallException;
import java.util.List;
import java.util.stream.IntStream;
import org.hipparchus.special.Gamma;

/**
 * An upper bound on the chance that even the best plan gives some disk at least α reads (thesis 5.1). That happens
 * just when some set of i disks cannot avoid (α − 1)i + 1 of them, so the chances of all sets are added up.
 *
 * <p>A request forces on a set as many reads as its live fragments outside the set fall short of its need. This one
 * rule gives equations 5.10 (duplicates), 5.11 (partial duplication), 5.15 (random striping) and 5.17 (a failed disk),
 * and holds for any number of copies, subblocks and failed disks. A lost block forces nothing.
 */
public final class OverloadBound {
    public static final int MAX_REQUESTS = 10_000_000;

    /** A term this many powers of e below the sum, or below the smallest double, changes nothing. */
    private static final double NEGLIGIBLE_LOG = 40;

    private final int disks;
    private final int failed;
    private final Codings codings;
    private final double[] logFactorials;

    public OverloadBound(int disks, int failed, Codings codings) {
        this.disks = disks;
        this.failed = failed;
        this.codings = codings;
        logFactorials = IntStream.rangeClosed(0, disks)
                .mapToDouble(count -> Gamma.logGamma(count + 1))
                .toArray();
    }

    public double probability(int requests, int load) {
        double sum = 0;
        for (int size = disks - failed; size >= 1 && sum < 1; size--) {
            sum += term(size, requests, load, sum);
        }
        return Math.min(1, sum);
    }

    /** What the sets of 1, 2 and more disks add to the sum (Table 5.2), each capped at 1. */
    public List<Double> terms(int requests, int load) {
        return IntStream.rangeClosed(1, disks - failed)
                .mapToObj(size -> Math.min(1, term(size, requests, load, 0)))
                .toList();
    }

    /** The most requests for which the bound stays within the probability (Table 5.5). */
    public int mostRequests(int load, double probability) {
        int evenSpread = (int) Math.min(MAX_REQUESTS, (load - 1L) * (disks - failed) / codings.need());
        int requests = Threshold.last(1, MAX_REQUESTS, evenSpread, tried -> probability(tried, load) <= probability);
        if (requests == MAX_REQUESTS) {
            throw new WrongCallException("The answer is over " + MAX_REQUESTS
                    + " requests, the most that the bound takes; give a lower --load.");
        }
        return requests;
    }

    /** The lowest load that is reached with no more than the probability. */
    public int lowestLoad(int requests, double probability) {
        int evenSpread = (int) Math.ceilDiv((long) requests * codings.need(), disks - failed);
        return Threshold.first(1, requests + 1, evenSpread, tried -> probability(requests, tried) <= probability);
    }

    private double term(int size, int requests, int load, double sumSoFar) {
        double logSets = logChoose(disks - failed, size);
        double negligibleLog = Math.log(Math.max(sumSoFar, Double.MIN_NORMAL)) - NEGLIGIBLE_LOG - logSets;
        return Math.exp(
                logSets + SumTail.logChance(forcedReads(size), requests, (load - 1L) * size + 1, negligibleLog));
    }

    /** The chances that one request forces 0, 1 and more reads on a given set of live disks. */
    private double[] forcedReads(int size) {
        int need = codings.need();
        double[] chances = new double[need + 1];
        codings.shares().forEach((fragments, share) -> {
            for (int lost = 0; lost <= Math.min(failed, fragments); lost++) {
                for (int inside = 0; inside <= fragments - lost; inside++) {
                    int outside = fragments - lost - inside;
                    double logWays = logChoose(failed, lost)
                            + logChoose(size, inside)
                            + logChoose(disks - failed - size, outside);
                    int forced = inside + outside < need ? 0 : Math.max(0, need - outside);
                    chances[forced] += share * Math.exp(logWays - logChoose(disks, fragments));
                }
            }
        });
        return chances;
    }

    private double logChoose(int from, int taken) {
        return taken > from
                ? Double.NEGATIVE_INFINITY
                : logFactorials[from] - logFactorials[taken] - logFactorials[from - taken];
    }
}
