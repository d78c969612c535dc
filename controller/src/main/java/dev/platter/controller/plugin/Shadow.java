package dev.platter.controller.plugin;

import dev.platter.api.Batch;
import dev.platter.api.Fragment;
import dev.platter.api.Plan;
import dev.platter.api.Retrieval;
import dev.platter.controller.store.ShadowReport;
import dev.platter.devices.ClockKind;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Plans live batches with a candidate, off the loop's thread, and compares. Its plans are never run. */
final class Shadow implements AutoCloseable {
    private final GuardedRetrieval candidate;
    private final String against;
    private final ExecutorService thread = Executors.newSingleThreadExecutor(
            Thread.ofPlatform().daemon().name("shadow").factory());
    private final AtomicBoolean busy = new AtomicBoolean();
    private long periods;
    private long failures;
    private long deferred;
    private double candidateMillis;
    private double activeMillis;
    private double solveMillis;
    private @Nullable String lastFailure;
    private boolean running = true;

    Shadow(Plugins.Lease<Retrieval> lease, long seed, String against) {
        this.candidate = new GuardedRetrieval(lease, seed, this::noteFailure);
        this.against = against;
    }

    /** Skips the batch if the candidate is still on an earlier one. */
    synchronized void offer(Plan active) {
        Batch batch = active.batch();
        if (running && !batch.requests().isEmpty() && !busy.getAndSet(true)) {
            double activePeriodMillis = periodMillis(active);
            thread.execute(() -> {
                long startNanos = System.nanoTime();
                candidate
                        .attempt(batch, active.conditions())
                        .ifPresent(plan -> count(plan, activePeriodMillis, System.nanoTime() - startNanos));
                busy.set(false);
            });
        }
    }

    synchronized void streamEnded(long stream) {
        if (running) {
            candidate.streamEnded(stream);
        }
    }

    synchronized ShadowReport report() {
        return new ShadowReport(
                candidate.name(),
                against,
                running,
                ClockKind.SIMULATED,
                periods,
                candidateMillis / periods,
                activeMillis / periods,
                activeMillis / candidateMillis - 1,
                1e3 * solveMillis / periods,
                deferred,
                failures,
                lastFailure);
    }

    @Override
    public synchronized void close() {
        if (running) {
            running = false;
            thread.execute(candidate::close);
            thread.shutdown();
        }
    }

    /** With no barrier, disks whose seeks have a price get through more the less work they have, whichever ends last. */
    private static double periodMillis(Plan plan) {
        if (plan.conditions().hasBarrier() || !plan.conditions().pricesSeeks()) {
            return plan.periodMillis();
        }
        Batch batch = plan.batch();
        double workMillis = 0;
        for (int request = 0; request < batch.requests().size(); request++) {
            List<Fragment> fragments = batch.requests().get(request).fragments();
            for (int index = 0; index < fragments.size(); index++) {
                Fragment fragment = fragments.get(index);
                double share = plan.fraction(request, index);
                workMillis += share == 0
                        ? 0
                        : batch.disks().get(fragment.disk()).switchSlopeMillis()
                                + plan.conditions().seekMillis(fragment)
                                + share * fragment.transferMillis();
            }
        }
        return workMillis / batch.disks().size();
    }

    private synchronized void count(Plan plan, double activePeriodMillis, long solveNanos) {
        periods++;
        candidateMillis += periodMillis(plan);
        activeMillis += activePeriodMillis;
        solveMillis += solveNanos / 1e6;
        deferred += IntStream.range(0, plan.batch().requests().size())
                .filter(plan::isDeferred)
                .count();
    }

    private synchronized void noteFailure(String reason) {
        failures++;
        lastFailure = reason;
    }
}
