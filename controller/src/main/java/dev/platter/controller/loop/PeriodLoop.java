package dev.platter.controller.loop;

import dev.platter.api.Batch;
import dev.platter.api.Plan;
import dev.platter.controller.block.Buffer;
import dev.platter.controller.block.BufferPool;
import dev.platter.devices.Clock;
import dev.platter.devices.ClockKind;
import dev.platter.devices.PlatterException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * The one period loop (thesis 2.2). A period takes each lane's quota of jobs, has the retrieval plan the reads around
 * the writes, and lasts until the last disk has ended its sweep. The next one starts at once.
 *
 * <p>One thread steps the loop. Others reach it through lanes.
 */
public final class PeriodLoop implements AutoCloseable {
    /** A retrieval may hold requests back for a while, but one that never reads would spin for ever. */
    private static final int MAX_EMPTY_PERIODS = 10_000;

    private final List<Arm> arms;
    private final Clock clock;
    private final BufferPool pool;
    private final Planner planner;
    private final boolean movesBytes;
    private final Queue<Lane> lanes = new ConcurrentLinkedQueue<>();
    private final AtomicLong lastLaneId = new AtomicLong();
    private final Semaphore news = new Semaphore(0);
    private final List<Job> current = new ArrayList<>();
    private volatile @Nullable RuntimeException stoppedBy;
    private @Nullable Buffer scratch;
    private int emptyPeriods;

    /** Several loops may take turns on the same arms and pool, which the loop does not close. */
    public PeriodLoop(List<Arm> arms, Clock clock, BufferPool pool, Planner planner) {
        this.arms = List.copyOf(arms);
        this.clock = clock;
        this.pool = pool;
        this.planner = planner;
        this.movesBytes = arms.stream().anyMatch(arm -> arm.device().clockKind() != ClockKind.SIMULATED);
    }

    /** When a job's result arrives, this clock shows the time at which its last transfer ended. */
    public Clock clock() {
        return clock;
    }

    public Lane openLane(int blocksPerPeriod) {
        Lane lane = new Lane(this, lastLaneId.incrementAndGet(), blocksPerPeriod);
        lanes.add(lane);
        RuntimeException reason = stoppedBy;
        if (reason != null) {
            lane.close(reason);
        }
        return lane;
    }

    /** Runs one period, or none if no lane has a job. A failure stops the loop, and reaches every waiting job. */
    public Optional<Period> step() {
        news.drainPermits();
        try {
            collect();
            return current.isEmpty() ? Optional.empty() : Optional.of(serve());
        } catch (RuntimeException e) {
            stop(e);
            throw e;
        } catch (Error e) {
            stop(new PlatterException("The period loop stopped: " + e + ".", e));
            throw e;
        } finally {
            current.clear();
        }
    }

    /** Fails the jobs that still wait. Call it between steps. */
    @Override
    public void close() {
        stop(new PlatterException("The array was closed."));
        if (scratch != null) {
            scratch.close();
            scratch = null;
        }
    }

    void wake() {
        news.release();
    }

    /** Sleeps until a lane has changed since the last step began. */
    void awaitNews() {
        news.acquireUninterruptibly();
    }

    private void stop(RuntimeException reason) {
        stoppedBy = reason;
        for (Job job : current) {
            // A write's buffer may be in a disk's hands, so only its result is ended.
            CompletableFuture<?> result =
                    job instanceof BlockWrite write ? write.written() : ((BlockRead) job).result();
            result.completeExceptionally(reason);
        }
        lanes.forEach(lane -> lane.close(reason));
    }

    private void collect() {
        for (Iterator<Lane> each = lanes.iterator(); each.hasNext(); ) {
            Lane lane = each.next();
            if (lane.isClosed()) {
                each.remove();
                planner.streamEnded(lane.id());
            }
            for (int taken = 0; taken < lane.blocksPerPeriod(); taken++) {
                Job job = lane.poll();
                if (job == null) {
                    break;
                }
                current.add(job);
            }
        }
    }

    private Period serve() {
        Sweeps sweeps = new Sweeps(arms, clock, this::lend, movesBytes);
        BatchBuilder builder = new BatchBuilder(arms);
        for (Job job : current) {
            switch (job) {
                case BlockWrite write -> {
                    builder.addLoad(write.block());
                    sweeps.addWrite(write);
                }
                case BlockRead read -> builder.addRequest(read);
            }
        }
        Batch batch = builder.build();
        long solveStartNanos = System.nanoTime();
        Plan plan = planner.plan(batch);
        long solveNanos = System.nanoTime() - solveStartNanos;

        List<BlockRead> deferred = new ArrayList<>();
        for (int request = 0; request < batch.requests().size(); request++) {
            if (plan.isDeferred(request)) {
                deferred.add(builder.readOf(request));
            } else {
                sweeps.addRead(builder.readOf(request), builder.piecesOf(request, plan));
            }
        }
        deferred.reversed().forEach(read -> read.lane().putBack(read));
        emptyPeriods = deferred.size() == current.size() ? emptyPeriods + 1 : 0;
        if (emptyPeriods == MAX_EMPTY_PERIODS) {
            throw new PlatterException("The retrieval '" + planner.name() + "' deferred every request for "
                    + MAX_EMPTY_PERIODS + " periods; choose another retrieval.");
        }
        return sweeps.run(plan, solveNanos, (int)
                deferred.stream().filter(read -> read.lane().hasStarted()).count());
    }

    /** Simulated disks never touch a buffer, so all their reads share one. */
    private Buffer lend(long lengthBytes) {
        if (movesBytes) {
            return pool.lend(lengthBytes);
        }
        if (scratch == null || scratch.memory().byteSize() < lengthBytes) {
            if (scratch != null) {
                scratch.close();
            }
            scratch = pool.lend(lengthBytes);
        }
        return scratch.share();
    }
}
