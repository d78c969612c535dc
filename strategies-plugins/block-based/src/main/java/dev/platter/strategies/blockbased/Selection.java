package dev.platter.strategies.blockbased;

import dev.platter.api.Batch;
import dev.platter.api.Plan;
import dev.platter.api.Request;
import java.util.Arrays;
import java.util.List;

/** A choice of whole fragments. A disk's load is its number of reads, with those that it already carries. */
final class Selection {
    private final List<Request> requests;
    private final boolean[][] chosen;
    private final int[] loads;

    /** Nothing is chosen yet. */
    Selection(Batch batch) {
        requests = batch.requests();
        chosen = new boolean[requests.size()][];
        Arrays.setAll(
                chosen, request -> new boolean[requests.get(request).fragments().size()]);
        loads = batch.carriedReads();
    }

    int requests() {
        return chosen.length;
    }

    int disks() {
        return loads.length;
    }

    int need(int request) {
        return requests.get(request).need();
    }

    int fragments(int request) {
        return chosen[request].length;
    }

    int disk(int request, int fragment) {
        return requests.get(request).fragments().get(fragment).disk();
    }

    int load(int disk) {
        return loads[disk];
    }

    int highestLoad() {
        return Arrays.stream(loads).max().orElse(0);
    }

    /** The reads that all requests need together. */
    int totalNeed() {
        return requests.stream().mapToInt(Request::need).sum();
    }

    /** While nothing is chosen: a load that some disk reaches, whatever the choice. */
    int unavoidableLoad() {
        long reads = totalNeed() + Arrays.stream(loads).asLongStream().sum();
        return Math.max(highestLoad(), (int) Math.ceilDiv(reads, Math.max(1, disks())));
    }

    boolean isChosen(int request, int fragment) {
        return chosen[request][fragment];
    }

    void set(int request, int fragment, boolean read) {
        loads[disk(request, fragment)] += (read ? 1 : 0) - (chosen[request][fragment] ? 1 : 0);
        chosen[request][fragment] = read;
    }

    /** The first of the request's unchosen fragments whose disk has the least load, or -1 if all are chosen. */
    int lightestUnchosen(int request) {
        int lightest = -1;
        for (int fragment = 0; fragment < fragments(request); fragment++) {
            if (!chosen[request][fragment]
                    && (lightest < 0 || loads[disk(request, fragment)] < loads[disk(request, lightest)])) {
                lightest = fragment;
            }
        }
        return lightest;
    }

    void writeTo(Plan plan) {
        for (int request = 0; request < requests(); request++) {
            for (int fragment = 0; fragment < fragments(request); fragment++) {
                if (chosen[request][fragment]) {
                    plan.read(request, fragment);
                }
            }
        }
    }
}
