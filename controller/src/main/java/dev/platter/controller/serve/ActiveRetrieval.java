package dev.platter.controller.serve;

import dev.platter.devices.UserText;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.platter.api.Batch;
import dev.platter.api.Plan;
import dev.platter.api.Retrieval;
import dev.platter.controller.plugin.Choice;
import dev.platter.controller.plugin.Plugins;
import dev.platter.devices.text.TextFile;
import java.lang.ref.WeakReference;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The retrieval that the daemon's loop sees. The plugin behind it changes between two periods. */
final class ActiveRetrieval implements Retrieval, AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(ActiveRetrieval.class);

    private final long seed;
    private final LongAdder fallbacks = new LongAdder();
    private volatile GuardedRetrieval active;
    private volatile long swaps;
    private volatile @Nullable Shadow shadow;
    private volatile @Nullable JsonNode lastShadowReport;

    /** Takes over each lease that it is given. */
    ActiveRetrieval(Plugins.Lease<Retrieval> first, long seed) {
        this.seed = seed;
        this.active = guard(first);
    }

    @Override
    public synchronized void plan(Batch batch, Plan plan) {
        active.plan(batch, plan);
        Optional.ofNullable(shadow).ifPresent(each -> each.offer(plan));
    }

    @Override
    public synchronized void streamEnded(long stream) {
        active.streamEnded(stream);
        Optional.ofNullable(shadow).ifPresent(each -> each.streamEnded(stream));
    }

    void swap(Plugins.Lease<Retrieval> lease) {
        GuardedRetrieval next = guard(lease);
        GuardedRetrieval previous;
        synchronized (this) {
            previous = active;
            active = next;
            swaps++;
        }
        previous.close();
    }

    Choice<Retrieval> choice() {
        return active.lease().choice();
    }

    /** A lease on the retrieval that really plans, or nothing if the fallback does. */
    synchronized Optional<Plugins.Lease<Retrieval>> shareLease() {
        return active.setAsideFor().isPresent()
                ? Optional.empty()
                : Optional.of(active.lease().share());
    }

    /** Changes whenever another planner takes over. */
    long version() {
        return 2 * swaps + (active.setAsideFor().isPresent() ? 1 : 0);
    }

    long swaps() {
        return swaps;
    }

    long fallbacks() {
        return fallbacks.sum();
    }

    /** Runs the candidate beside the active retrieval for this long, in place of any other. */
    synchronized void startShadow(Plugins.Lease<Retrieval> lease, Duration duration) {
        Shadow started = new Shadow(lease, seed, active.name());
        Optional.ofNullable(shadow).ifPresent(Shadow::close);
        shadow = started;
        WeakReference<Shadow> ending = new WeakReference<>(started);
        CompletableFuture.delayedExecutor(duration.toNanos(), TimeUnit.NANOSECONDS)
                .execute(() -> endShadow(ending.get()));
    }

    void describe(ObjectNode json) {
        GuardedRetrieval now = active;
        json.put("retrieval", now.setAsideFor().isPresent() ? Fallback.NAME : now.name());
        now.setAsideFor()
                .ifPresent(reason ->
                        json.putObject("setAside").put("retrieval", now.name()).put("reason", reason));
        json.put("swaps", swaps).put("fallbacks", fallbacks());
        Optional.ofNullable(shadow)
                .<JsonNode>map(Shadow::toJson)
                .or(() -> Optional.ofNullable(lastShadowReport))
                .ifPresent(report -> json.set("shadow", report));
    }

    @Override
    public synchronized void close() {
        endShadow(shadow);
        active.close();
    }

    /** Only the report is kept, so that the candidate's classes can go. */
    private synchronized void endShadow(@Nullable Shadow ending) {
        if (ending != null && ending.equals(shadow)) {
            ending.close();
            lastShadowReport = ending.toJson();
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
