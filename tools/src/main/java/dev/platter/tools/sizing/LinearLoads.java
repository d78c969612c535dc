package dev.platter.tools.sizing;

import dev.platter.devices.WrongCallException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.hipparchus.util.CombinatoricsUtils;

/**
 * The distribution of the highest load under linear selection, by Korst's induction on the requests. The states number
 * millions even on ten disks, so the least likely are dropped, and their chance is accounted for.
 *
 * @param chances by the highest load
 * @param unaccounted the chance of the dropped states: no figure is low by more than this, and none is high
 */
public record LinearLoads(NavigableMap<Integer, Double> chances, double unaccounted) {
    private static final double[] CUTOFFS = {1e-12, 1e-18, 1e-24, 1e-30, 1e-36};
    private static final long MAX_STATES = 3_000_000;
    private static final double WANTED_ERROR = 1e-3;

    /** Works ever more finely, until the chance of reaching this load is known to three digits or the states are too many. */
    public static LinearLoads of(int disks, int copies, int requests, int load) {
        LinearLoads best = null;
        for (double cutoff : CUTOFFS) {
            Optional<LinearLoads> finer = induce(disks, copies, requests, cutoff);
            best = finer.orElse(best);
            if (finer.isEmpty()
                    || finer.get().unaccounted() <= WANTED_ERROR * finer.get().atLeast(load)) {
                break;
            }
        }
        if (best == null) {
            throw new WrongCallException("The exact distribution for " + requests + " requests on " + disks
                    + " disks has too many states; use 'platter simulate --retrieval linear'.");
        }
        return best;
    }

    public double atLeast(int load) {
        return Math.min(
                1,
                chances.tailMap(load).values().stream()
                        .mapToDouble(Double::doubleValue)
                        .sum());
    }

    /** A state is a string, for a compact key: its character k is the number of disks with more than k reads. */
    private static Optional<LinearLoads> induce(int disks, int copies, int requests, double cutoff) {
        double pairs = CombinatoricsUtils.binomialCoefficientDouble(disks, copies);
        double[] allCopiesAmong = IntStream.rangeClosed(0, disks)
                .mapToDouble(count ->
                        count < copies ? 0 : CombinatoricsUtils.binomialCoefficientDouble(count, copies) / pairs)
                .toArray();
        Map<String, Double> states = Map.of("", 1.0);
        double unaccounted = 0;
        long work = 0;
        for (int request = 0; request < requests; request++) {
            Map<String, Double> next = HashMap.newHashMap(2 * states.size());
            for (Map.Entry<String, Double> state : states.entrySet()) {
                if (state.getValue() < cutoff) {
                    unaccounted += state.getValue();
                    continue;
                }
                work += 1 + state.getKey().length() / 32;
                addRequest(state.getKey(), state.getValue(), allCopiesAmong, next);
            }
            // The states never grow fewer, so a hopeless case shows early.
            if (work + (long) states.size() * (requests - request) / 4 > MAX_STATES) {
                return Optional.empty();
            }
            states = next;
        }
        NavigableMap<Integer, Double> chances = new TreeMap<>();
        states.forEach((state, chance) -> chances.merge(state.length(), chance, Double::sum));
        return Optional.of(new LinearLoads(chances, unaccounted));
    }

    /** A disk with k reads gets the request if all copies lie on disks with k or more, and not all on disks with more. */
    private static void addRequest(String state, double chance, double[] allCopiesAmong, Map<String, Double> next) {
        char[] above = Arrays.copyOf(state.toCharArray(), state.length() + 1);
        int atLeast = allCopiesAmong.length - 1;
        for (int reads = 0; reads < above.length; reads++) {
            double step = allCopiesAmong[atLeast] - allCopiesAmong[above[reads]];
            atLeast = above[reads];
            if (step > 0) {
                above[reads]++;
                next.merge(new String(above, 0, Math.max(state.length(), reads + 1)), chance * step, Double::sum);
                above[reads]--;
            }
        }
    }
}
