package dev.platter.controller.plugin;

import dev.platter.api.Batch;
import dev.platter.api.Plan;
import dev.platter.api.Retrieval;
import dev.platter.controller.store.ServingStatus;
import dev.platter.controller.store.ShadowReport;
import dev.platter.devices.UserText;
import java.lang.ref.WeakReference;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The retrieval that the daemon's loop sees. The plugin behind it changes between two periods. Nothing here waits while
 * a plan is being made: one that is replaced meanwhile is closed by the loop's thread, once its plan is done.
 */
public final class ActiveRetrieval implements Retrieval, PlannerSource, AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(ActiveRetrieval.class);

    private final long seed;
    private final LongAdder fallbacks = new LongAdder();
    private volatile GuardedRetrieval active;
    private @Nullable GuardedRetrieval planning;
    private volatile long swaps;
    private volatile @Nullable Shadow shadow;
    private volatile @Nullable ShadowReport lastShadowReport;

    /** Takes over each lease that it is given. */
    public ActiveRetrieval(Plugins.Lease<Retrieval> first, long seed) {
        this.seed = seed;
        this.active = guard(first);
    }

    @Override
    public void plan(Batch batch, Plan plan) {
        GuardedRetrieval retrieval = beginPlan();
        try {
            retrieval.plan(batch, plan);
        } finally {
            endPlan(retrieval);
        }
        Optional.ofNullable(shadow).ifPresent(each -> each.offer(plan));
    }

    @Override
    public synchronized void streamEnded(long stream) {
        active.streamEnded(stream);
        Optional.ofNullable(shadow).ifPresent(each -> each.streamEnded(stream));
    }

    public void swap(Plugins.Lease<Retrieval> lease) {
        GuardedRetrieval next = guard(lease);
        synchronized (this) {
            if (!active.equals(planning)) {
                active.close();
            }
            active = next;
            swaps = swaps + 1;
        }
    }

    public Choice<Retrieval> choice() {
        return active.lease().choice();
    }

    /** With the retrieval that really plans, which may be the fallback. */
    @Override
    public boolean tryOut(Predicate<Planner> trial) {
        try (Plugins.Lease<Retrieval> lease = shareLease()) {
            return lease == null
                    ? trial.test(new Planner("admission", new Fallback()))
                    : PlannerSource.guarded(lease, seed).tryOut(trial);
        }
    }

    @Override
    public long version() {
        return 2 * swaps + (active.setAsideFor().isPresent() ? 1 : 0);
    }

    /** What plans now. */
    public String name() {
        return setAside().isPresent() ? Fallback.NAME : active.name();
    }

    public Optional<ServingStatus.SetAside> setAside() {
        GuardedRetrieval now = active;
        return now.setAsideFor().map(reason -> new ServingStatus.SetAside(now.name(), reason));
    }

    public long swaps() {
        return swaps;
    }

    public long fallbacks() {
        return fallbacks.sum();
    }

    /** Runs the candidate beside the active retrieval for this long, in place of any other. */
    public ShadowReport startShadow(Plugins.Lease<Retrieval> lease, Duration duration) {
        Shadow started = new Shadow(lease, seed, active.name());
        synchronized (this) {
            Optional.ofNullable(shadow).ifPresent(Shadow::close);
            shadow = started;
        }
        WeakReference<Shadow> ending = new WeakReference<>(started);
        CompletableFuture.delayedExecutor(duration.toNanos(), TimeUnit.NANOSECONDS)
                .execute(() -> endShadow(ending.get()));
        return started.report();
    }

    /** Of the shadow that is running, or else of the last. */
    public Optional<ShadowReport> shadowReport() {
        return Optional.ofNullable(shadow).map(Shadow::report).or(() -> Optional.ofNullable(lastShadowReport));
    }

    @Override
    public synchronized void close() {
        endShadow(shadow);
        active.close();
    }

    private synchronized GuardedRetrieval beginPlan() {
        planning = active;
        return active;
    }

    private synchronized void endPlan(GuardedRetrieval retrieval) {
        planning = null;
        if (!retrieval.equals(active)) {
            retrieval.close();
        }
    }

    private synchronized Plugins.@Nullable Lease<Retrieval> shareLease() {
        return active.setAsideFor().isPresent() ? null : active.lease().share();
    }

    /** Only the report is kept, so that the candidate's classes can go. */
    private synchronized void endShadow(@Nullable Shadow ending) {
        if (ending != null && ending.equals(shadow)) {
            ending.close();
            lastShadowReport = ending.report();
            shadow = null;
        }
    }

    private GuardedRetrieval guard(Plugins.Lease<Retrieval> lease) {
        return new GuardedRetrieval(lease, seed, reason -> {
            fallbacks.increment();
            LOG.warn("The fallback planned a period. {}", UserText.printable(reason));
        });
    }
}
