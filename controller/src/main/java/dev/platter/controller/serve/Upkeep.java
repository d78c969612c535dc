package dev.platter.controller.serve;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.platter.controller.array.DiskArray;
import dev.platter.controller.coding.StoredBlock;
import dev.platter.controller.demand.ObservedDemand;
import dev.platter.controller.loop.Lane;
import dev.platter.controller.plugin.Plugins;
import dev.platter.controller.repair.Placers;
import dev.platter.controller.repair.Progress;
import dev.platter.controller.repair.Reapportion;
import dev.platter.controller.repair.Scrub;
import dev.platter.controller.repair.Task;
import dev.platter.controller.repair.TaskContext;
import dev.platter.devices.PlatterException;
import dev.platter.devices.json.Json;
import java.time.Instant;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs the daemon's repairs and long tasks, with what the streams leave over. */
public final class Upkeep implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Upkeep.class);

    /** A disk that is wrong all over is a case for a scrub, not for a queue without end. */
    private static final int MAX_WAITING_REPAIRS = 10_000;

    /** Opens a best-effort lane, runs the work on it, and gives it back. */
    interface Lanes {
        void use(Consumer<Lane> work);
    }

    private record Run(long id, Task task, boolean joinable, Progress progress, CompletableFuture<Void> result) {}

    private final DiskArray array;
    private final Plugins plugins;
    private final Lanes lanes;
    private final Runnable afterMoves;
    private final long seed;
    private final ObservedDemand demand;
    private final Future<?> saving;
    private final ScheduledExecutorService repairThread = new ScheduledThreadPoolExecutor(
            1, Thread.ofPlatform().daemon().name("repair").factory(), new ThreadPoolExecutor.DiscardPolicy());
    private final ExecutorService taskThread = Executors.newSingleThreadExecutor(
            Thread.ofPlatform().daemon().name("upkeep").factory());
    private final Set<StoredBlock> damaged = ConcurrentHashMap.newKeySet();
    private final Set<Lane> open = ConcurrentHashMap.newKeySet();
    private final Progress repairs = new Progress();
    private volatile boolean closed;
    private @Nullable Run latest;

    Upkeep(DiskArray array, Plugins plugins, Lanes lanes, Runnable afterMoves, long seed) {
        this.array = array;
        this.plugins = plugins;
        this.lanes = lanes;
        this.afterMoves = afterMoves;
        this.seed = seed;
        demand = new ObservedDemand(array.catalog(), Instant::now);
        saving = repairThread.scheduleWithFixedDelay(this::saveDemand, 1, 1, TimeUnit.MINUTES);
    }

    /** Starts the task, or joins it if it is running already. */
    public JsonNode start(Task task, String disk) {
        return start(task, task != Task.REMOVE, context -> task.run(context, disk));
    }

    /** Starts a rebalance that follows a forecast. */
    public JsonNode start(Reapportion work) {
        return start(Task.REBALANCE, false, work::run);
    }

    /** What the clients have read. */
    public ObservedDemand demand() {
        return demand;
    }

    private synchronized JsonNode start(Task task, boolean joinable, Consumer<TaskContext> work) {
        if (latest == null || latest.result().isDone()) {
            Progress progress = new Progress();
            latest = new Run(
                    latest == null ? 1 : latest.id() + 1,
                    task,
                    joinable,
                    progress,
                    CompletableFuture.runAsync(
                            () -> {
                                try {
                                    inContext(progress, work);
                                } finally {
                                    afterMoves.run();
                                }
                            },
                            taskThread));
        } else if (latest.task() != task || !joinable || !latest.joinable()) {
            throw new ConflictException("The daemon is busy with a " + latest.task() + "; wait for it to end.");
        }
        return report();
    }

    /** The latest task, running or not; empty if there was none. */
    public synchronized ObjectNode report() {
        if (latest == null) {
            return Json.object();
        }
        Future.State state = latest.result().state();
        ObjectNode json = Json.object()
                .put("id", latest.id())
                .put("task", latest.task().toString())
                .put("running", state == Future.State.RUNNING);
        if (state == Future.State.FAILED) {
            json.put("error", String.valueOf(latest.result().exceptionNow().getMessage()));
        }
        return json.setAll(latest.progress().toJson());
    }

    /** From the loop's thread, so it only queues. */
    void repairSoon(StoredBlock block) {
        if (!closed && damaged.size() < MAX_WAITING_REPAIRS && damaged.add(block)) {
            repairThread.execute(() -> {
                try {
                    inContext(repairs, context -> Scrub.repair(context, block));
                } catch (PlatterException | CancellationException e) {
                    LOG.debug("A repair was not made", e);
                } finally {
                    damaged.remove(block);
                }
            });
        }
    }

    long fragmentsRepaired() {
        return repairs.get(Progress.Count.FRAGMENTS_REPAIRED) + repairs.get(Progress.Count.FRAGMENTS_MOVED);
    }

    /** Stops a task where it is; starting it again resumes it. The loop must still be running. */
    @Override
    public void close() {
        closed = true;
        open.forEach(Lane::close);
        taskThread.close();
        saving.cancel(false);
        repairThread.close();
        saveDemand();
    }

    private void saveDemand() {
        try {
            demand.save();
        } catch (PlatterException e) {
            LOG.warn("The observed demand was not saved. {}", e.getMessage());
        }
    }

    private void inContext(Progress progress, Consumer<TaskContext> work) {
        lanes.use(lane -> {
            open.add(lane);
            try (Placers placers = new Placers(plugins, seed)) {
                if (!closed) {
                    work.accept(new TaskContext(array, lane, placers, progress));
                }
            } finally {
                open.remove(lane);
            }
        });
    }
}
