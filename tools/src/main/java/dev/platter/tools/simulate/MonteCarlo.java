package dev.platter.tools.simulate;

import dev.platter.api.Batch;
import dev.platter.api.Retrieval;
import dev.platter.controller.plugin.Choice;
import dev.platter.controller.plugin.Placer;
import dev.platter.controller.plugin.Planner;
import dev.platter.devices.Parallel;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Predicate;
import java.util.stream.LongStream;

/**
 * Works through a scenario's batches on several threads, in constant memory. The batches are cut into runs whose
 * length depends on the scenario alone. Each run has fresh, seeded strategies, and the results are handed over in
 * order, so the number of threads changes nothing but the speed.
 */
public record MonteCarlo(int threads) {
    private static final int FRAGMENTS_PER_RUN = 10_000;
    private static final int MAX_RUN_BATCHES = 64;

    /** Turns a batch into a result, on any thread. */
    @FunctionalInterface
    public interface Work<R> {
        /** The planners are in the order of the retrievals. The lost blocks are not in the batch. */
        R apply(Batch batch, int lostBlocks, List<Planner> planners);
    }

    /** Hands the results to {@code more}, on the calling thread, until it says no or the batches are done. */
    public <R> void run(
            Scenario scenario, List<Choice<Retrieval>> retrievals, long batches, Work<R> work, Predicate<R> more) {
        int runBatches = Math.clamp(FRAGMENTS_PER_RUN / Math.max(1, scenario.fragmentsPerBatch()), 1, MAX_RUN_BATCHES);
        AtomicBoolean over = new AtomicBoolean();
        Deque<CompletableFuture<List<R>>> underWay = new ArrayDeque<>();
        try (ExecutorService pool = Executors.newFixedThreadPool(
                threads, Thread.ofPlatform().daemon().factory())) {
            try {
                long next = 0;
                do {
                    for (; next < batches && underWay.size() < 2 * threads; next += runBatches) {
                        long from = next;
                        long to = Math.min(batches, next + runBatches);
                        underWay.add(CompletableFuture.supplyAsync(
                                () -> oneRun(scenario, retrievals, from, to, work, over), pool));
                    }
                } while (!underWay.isEmpty()
                        && await(underWay.remove()).stream().allMatch(more));
            } finally {
                over.set(true);
            }
        }
    }

    private static <R> List<R> oneRun(
            Scenario scenario,
            List<Choice<Retrieval>> retrievals,
            long from,
            long to,
            Work<R> work,
            AtomicBoolean over) {
        BatchSource source = new BatchSource(scenario);
        long seed = Placer.randomFor(scenario.seed(), -1, from).nextLong();
        List<Planner> planners = retrievals.stream()
                .map(choice -> new Planner(choice.text(), choice.create(seed)))
                .toList();
        return LongStream.range(from, to)
                .takeWhile(_ -> !over.get())
                .mapToObj(source::draw)
                .map(drawn -> work.apply(drawn.batch(), drawn.lostBlocks(), planners))
                .toList();
    }

    private static <R> R await(CompletableFuture<R> run) {
        try {
            return Parallel.await(run);
        } catch (CompletionException e) {
            if (e.getCause() instanceof OutOfMemoryError shortage) {
                throw shortage;
            }
            throw e;
        }
    }
}
