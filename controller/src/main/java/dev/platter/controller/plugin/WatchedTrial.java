package dev.platter.controller.plugin;

import dev.platter.api.Retrieval;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Predicate;

/**
 * Runs a whole trial on one thread with its plugin, and only watches that from outside. Handing each of its many small
 * batches to another thread would take far longer than planning them, on a busy machine above all.
 */
final class WatchedTrial {
    private WatchedTrial() {}

    /** Nothing if the plugin fails, or takes too long over a plan. */
    static Optional<Boolean> run(Plugins.Lease<Retrieval> lease, long seed, Predicate<Planner> trial) {
        // Odd while a plan is being made.
        AtomicLong steps = new AtomicLong();
        FutureTask<Boolean> verdict = new FutureTask<>(() -> {
            Retrieval retrieval = lease.choice().create(seed);
            return trial.test(new Planner(lease.choice().text(), (batch, plan) -> {
                steps.incrementAndGet();
                retrieval.plan(batch, plan);
                if (steps.incrementAndGet() < 0) {
                    throw new CancellationException("the trial was given up");
                }
            }));
        });
        Thread.ofPlatform().daemon().name("admission").start(verdict);
        try {
            for (long seen = 0; seen % 2 == 0 || seen != steps.get(); ) {
                seen = steps.get();
                try {
                    return Optional.of(verdict.get(2 * GuardedRetrieval.TIME_LIMIT_MILLIS, TimeUnit.MILLISECONDS));
                } catch (TimeoutException _) {
                    // It may be on another plan by now.
                }
            }
        } catch (ExecutionException _) {
            return Optional.empty();
        } catch (InterruptedException _) {
            Thread.currentThread().interrupt();
        }
        steps.set(Long.MIN_VALUE);
        verdict.cancel(true);
        return Optional.empty();
    }
}
