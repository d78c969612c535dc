package dev.platter.controller.plugin;

import dev.platter.api.Batch;
import dev.platter.api.Conditions;
import dev.platter.api.Plan;
import dev.platter.api.Request;
import dev.platter.api.Retrieval;
import dev.platter.devices.PlatterException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A plugin's retrieval on a thread of its own. If it throws, returns a bad plan or overruns its time, the fallback
 * plans that batch. After a few such failures close together it is set aside for good.
 */
final class GuardedRetrieval implements Retrieval, AutoCloseable {
    /** Triple buffering absorbs a few such delays, and no sound planner comes near it. */
    static final long TIME_LIMIT_MILLIS = 250;

    private static final int STRIKES = 3;
    private static final int STRIKE_WINDOW_PLANS = 100;

    /** Deferring everything is a valid plan, but not for ever. */
    private static final int MAX_EMPTY_PLANS = 1000;

    private final Plugins.Lease<Retrieval> lease;
    private final Planner planner;
    private final Consumer<String> onFailure;
    private final ExecutorService thread;
    private final Deque<Long> strikes = new ArrayDeque<>();
    private volatile @Nullable String setAsideFor;
    private long plans;
    private int emptyPlans;

    /** Takes over the lease, and closes it. */
    GuardedRetrieval(Plugins.Lease<Retrieval> lease, long seed, Consumer<String> onFailure) {
        this.lease = lease;
        this.onFailure = onFailure;
        try {
            this.planner = new Planner(lease.choice().text(), lease.choice().create(seed));
        } catch (RuntimeException e) {
            lease.close();
            throw e;
        }
        this.thread = Executors.newSingleThreadExecutor(
                Thread.ofPlatform().daemon().name("retrieval " + planner.name()).factory());
    }

    Plugins.Lease<Retrieval> lease() {
        return lease;
    }

    String name() {
        return planner.name();
    }

    /** The last of the failures for which it was set aside. */
    Optional<String> setAsideFor() {
        return Optional.ofNullable(setAsideFor);
    }

    @Override
    public void plan(Batch batch, Plan plan) {
        attempt(batch, plan.conditions())
                .ifPresentOrElse(made -> copy(made, plan), () -> new Fallback().plan(batch, plan));
    }

    /** For a sample that is remembered, and that one pause of the whole machine must therefore not spoil. */
    void planWithSecondChance(Batch batch, Plan plan) {
        attempt(batch, plan.conditions()).ifPresentOrElse(made -> copy(made, plan), () -> plan(batch, plan));
    }

    /** The plugin's own checked plan, if it made one in time. */
    Optional<Plan> attempt(Batch batch, Conditions conditions) {
        if (setAsideFor != null) {
            return Optional.empty();
        }
        plans++;
        Future<Plan> made = thread.submit(() -> planner.plan(batch, conditions));
        try {
            Plan plan = made.get(TIME_LIMIT_MILLIS, TimeUnit.MILLISECONDS);
            boolean empty = !batch.requests().isEmpty()
                    && IntStream.range(0, batch.requests().size()).allMatch(plan::isDeferred);
            boolean required = !IntStream.range(0, batch.requests().size()).allMatch(conditions::isOptional);
            emptyPlans = !empty ? 0 : required ? emptyPlans + 1 : emptyPlans;
            if (emptyPlans < MAX_EMPTY_PLANS) {
                return Optional.of(plan);
            }
            strike("The retrieval '" + name() + "' keeps deferring every request.");
        } catch (ExecutionException e) {
            strike(
                    e.getCause() instanceof PlatterException cause
                            ? String.valueOf(cause.getMessage())
                            : "The retrieval '" + name() + "' failed with " + e.getCause() + ".");
        } catch (TimeoutException _) {
            made.cancel(true);
            strike("The retrieval '" + name() + "' took more than " + TIME_LIMIT_MILLIS + " ms over a batch.");
        } catch (InterruptedException _) {
            Thread.currentThread().interrupt();
        }
        return Optional.empty();
    }

    @Override
    public void streamEnded(long stream) {
        if (setAsideFor == null) {
            // A failure here spoils no plan, so it counts for nothing.
            var _ = thread.submit(() -> planner.retrieval().streamEnded(stream));
        }
    }

    @Override
    public void close() {
        thread.shutdownNow();
        lease.close();
    }

    private void strike(String reason) {
        strikes.addLast(plans);
        strikes.removeIf(plan -> plan <= plans - STRIKE_WINDOW_PLANS);
        if (strikes.size() >= STRIKES) {
            setAsideFor = reason;
        }
        onFailure.accept(
                reason + (setAsideFor != null ? " It is set aside until it is chosen again or its JAR changes." : ""));
    }

    /** A plugin may still hold its plan and change it, so the loop gets a copy, which it checks again. */
    private static void copy(Plan from, Plan to) {
        List<Request> requests = to.batch().requests();
        for (int request = 0; request < requests.size(); request++) {
            for (int fragment = 0; fragment < requests.get(request).fragments().size(); fragment++) {
                to.read(request, fragment, from.fraction(request, fragment));
            }
            if (from.isDeferred(request)) {
                to.defer(request);
            }
        }
        from.remarks().forEach(to::remark);
    }
}
