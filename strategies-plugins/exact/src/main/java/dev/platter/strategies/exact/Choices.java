package dev.platter.strategies.exact;

import dev.platter.api.Batch;
import dev.platter.api.Fragment;
import dev.platter.api.Plan;
import dev.platter.api.Request;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The part of a batch in which there is something to decide.
 *
 * @param requests those that have a fragment to spare
 * @param disks those that hold fragments of these requests
 */
record Choices(Batch batch, List<Integer> requests, List<Integer> disks) {
    static Choices of(Batch batch) {
        List<Integer> requests = IntStream.range(0, batch.requests().size())
                .filter(request -> hasSpare(batch.requests().get(request)))
                .boxed()
                .toList();
        List<Integer> disks = requests.stream()
                .flatMap(request -> batch.requests().get(request).fragments().stream())
                .map(Fragment::disk)
                .distinct()
                .toList();
        return new Choices(batch, requests, disks);
    }

    private static boolean hasSpare(Request request) {
        return request.need() < request.fragments().size();
    }

    int fragments() {
        return requests.stream()
                .mapToInt(request -> batch.requests().get(request).fragments().size())
                .sum();
    }

    /** A fresh plan that reads all other requests. */
    Plan forcedReads() {
        Plan plan = new Plan(batch);
        for (int index = 0; index < batch.requests().size(); index++) {
            Request request = batch.requests().get(index);
            for (int fragment = 0; fragment < request.need() && !hasSpare(request); fragment++) {
                plan.read(index, fragment);
            }
        }
        return plan;
    }
}
