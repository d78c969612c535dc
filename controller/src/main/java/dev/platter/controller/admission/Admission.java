package dev.platter.controller.admission;

import dev.platter.controller.content.Content;
import dev.platter.controller.loop.Drive;
import dev.platter.controller.loop.Lane;
import dev.platter.controller.loop.PeriodLoop;
import dev.platter.controller.plugin.PlannerSource;
import dev.platter.controller.store.BusyException;
import dev.platter.controller.store.Client;
import dev.platter.controller.store.DaemonOptions;
import dev.platter.controller.store.ServingStatus;
import dev.platter.controller.streams.MemoryShare;
import dev.platter.devices.ByteRange;
import dev.platter.devices.units.Units;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.LongAdder;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.LongSupplier;
import java.util.function.Supplier;

/** Decides who may have a lane, and keeps count of the disks' time and the memory that has been promised. */
public final class Admission {
    /** The most that a lone client takes who wants its title as fast as the disks allow. */
    private static final long BULK_MEMORY_BYTES = 256 * Units.MIB;

    /**
     * What admission judges.
     *
     * @param decisionTime how long a close call may take under a barrier; see {@link Capacity}
     * @param background runs simulations ahead of need
     */
    public record Server(
            Supplier<List<Drive>> drives,
            BlockSamples samples,
            PlannerSource planners,
            LongSupplier clockNanos,
            Duration decisionTime,
            Executor background) {
        /** One whose answers can be repeated. */
        public static Server repeatable(
                Supplier<List<Drive>> drives, BlockSamples samples, PlannerSource planners, LongSupplier clockNanos) {
            return new Server(drives, samples, planners, clockNanos, Duration.ZERO, Runnable::run);
        }
    }

    /** A guaranteed stream's place, until the lane that it opens is closed. */
    public final class Ticket {
        private final Guarantees.Place place;
        private final Optional<Seeks.Viewing> viewing;
        private volatile boolean finished;

        private Ticket(Guarantees.Place place, Optional<Seeks.Viewing> viewing) {
            this.place = place;
            this.viewing = viewing;
            guaranteedCount.incrementAndGet();
            viewing.ifPresent(seeks::opened);
        }

        /** Call it once. */
        public Lane openLane(PeriodLoop loop) {
            return place.openLane(loop).whenClosed(() -> {
                viewing.ifPresentOrElse(known -> seeks.closed(known, place, !finished), place::giveUp);
                guaranteedCount.decrementAndGet();
            });
        }

        /** Nothing under a barrier, where the stream has a buffer of its own. */
        public Optional<MemoryShare> share() {
            return place.share();
        }

        /** Says that the client has had all that it asked for, so that its place need not be held for a seek. */
        public void finish() {
            finished = true;
        }
    }

    private final DaemonOptions options;
    private final MemoryBudget memory;
    private final Guarantees guarantees;
    private final Seeks seeks;
    private final Strain strain;
    private final LongAdder refusals = new LongAdder();
    private final AtomicInteger guaranteedCount = new AtomicInteger();
    private final AtomicInteger bestEffortCount = new AtomicInteger();

    /** Held over a whole decision, which may take a while. Tickets can be returned meanwhile. */
    private final ReentrantLock deciding = new ReentrantLock();

    public Admission(Server server, DaemonOptions options) {
        this.options = options;
        memory = new MemoryBudget(
                options.memoryBytes() - options.cacheBytes(), options.overlapping() ? StreamLoad.KEPT_SHARE : 0);
        guarantees = options.overlapping()
                ? new DeadlineGuarantees(
                        new StreamCapacity(server.drives(), server.samples(), server.planners(), options.seed()),
                        options,
                        memory,
                        server.clockNanos(),
                        server.background())
                : new PeriodGuarantees(
                        new Capacity(
                                server.drives(), server.samples(), server.planners(), options, server.decisionTime()),
                        options,
                        memory);
        seeks = new Seeks(server.clockNanos());
        strain = new Strain(server.clockNanos());
    }

    /** How long a period may last. */
    public double limitMillis() {
        return guarantees.limitMillis();
    }

    public Strain strain() {
        return strain;
    }

    /** Throws a {@link BusyException} if the server cannot take the stream. A client who seeks keeps its place. */
    public Ticket admitGuaranteed(Wish wish, Optional<Client> client) {
        Optional<Seeks.Viewing> viewing =
                client.map(known -> new Seeks.Viewing(known.address(), known.agent(), wish.title()));
        return decide(() ->
                new Ticket(viewing.flatMap(seeks::resume).orElseGet(() -> newPlace(wish, viewing)), viewing));
    }

    /** The same for a client who can do without, and who is not counted as refused. */
    public Optional<Ticket> admitIfRoom(Wish wish) {
        return decide(() -> obstacle(wish).isPresent() ? Optional.empty() : Optional.of(admitAnyway(wish)));
    }

    /** Simulates now what a crowd of such streams would make it simulate, so that they need not wait. */
    public void prepareFor(Wish wish) {
        guarantees.prepareFor(wish);
    }

    /** For a replay in which every strategy gets the same viewers. */
    public Ticket admitAnyway(Wish wish) {
        return new Ticket(guarantees.add(wish), Optional.empty());
    }

    /** A lone client gets this many reads in a period, and a crowd one each. The share lasts until the lane is closed. */
    public synchronized Lane openBestEffort(PeriodLoop loop, ReadShape reads, int loneQuota) {
        seeks.expire();
        int quota = fairQuota(loneQuota);
        while (quota > 1 && reads.memoryBytes(quota) > fairMemoryBytes()) {
            quota--;
        }
        long bufferBytes = reads.memoryBytes(quota);
        if (bufferBytes > freeBestEffortBytes()) {
            throw refusal("A buffer of " + Units.formatBytes(bufferBytes)
                    + " does not fit what is left of the memory budget of " + Units.formatBytes(options.memoryBytes()));
        }
        bestEffortCount.incrementAndGet();
        memory.addBestEffort(bufferBytes);
        guarantees.noteLessMemory();
        return loop.openLane(quota, Lane.Service.BEST_EFFORT).whenClosed(() -> {
            memory.addBestEffort(-bufferBytes);
            bestEffortCount.decrementAndGet();
        });
    }

    /** Upkeep must be able to work on the longest blocks, so it counts for no more than best effort can ever have. */
    public Lane openUpkeep(PeriodLoop loop, ReadShape blocks, int loneQuota) {
        long mostBytes = (options.memoryBytes() - options.cacheBytes()) / 2 / Lane.bufferBlocks(1);
        return openBestEffort(
                loop,
                new ReadShape(blocks.readBytes(), Math.min(blocks.bufferBytes(), mostBytes), blocks.count()),
                loneQuota);
    }

    /** The longest reads that a best-effort client can have now, with its share of the memory and its whole quota. */
    public synchronized int bestEffortReadBytes(Content content, ByteRange range, int loneQuota) {
        int shortestBytes = ReadShape.streamReadBytes(content, options);
        int readBytes = content.blockBytes();
        while (readBytes > shortestBytes
                && ReadShape.of(content, range, readBytes).memoryBytes(fairQuota(loneQuota)) > fairMemoryBytes()) {
            readBytes = Math.max(shortestBytes, readBytes / 2);
        }
        return readBytes;
    }

    /** The memory that a new best-effort client could have now. */
    public long freeBestEffortBytes() {
        return memory.freeForBestEffort(guarantees.neededBytes());
    }

    /** Runs the change if the admitted streams would still fit under that retrieval, with no admission in between. */
    public boolean ifCarriedBy(PlannerSource retrieval, Runnable change) {
        return decide(() -> {
            boolean carried = guarantees.wouldBeCarriedBy(retrieval);
            if (carried) {
                change.run();
            }
            return carried;
        });
    }

    public ServingStatus.Streams streams() {
        return new ServingStatus.Streams(guaranteedCount.get(), bestEffortCount.get());
    }

    public long promisedBytes() {
        seeks.expire();
        return memory.promisedBytes();
    }

    public long refusals() {
        return refusals.sum();
    }

    private <T> T decide(Supplier<T> decision) {
        deciding.lock();
        try {
            seeks.expire();
            return decision.get();
        } finally {
            deciding.unlock();
        }
    }

    private Guarantees.Place newPlace(Wish wish, Optional<Seeks.Viewing> viewing) {
        Optional<String> obstacle = obstacle(wish);
        if (obstacle.isPresent()
                && viewing.isPresent()
                && seeks.release(viewing.get().address())) {
            obstacle = obstacle(wish);
        }
        if (obstacle.isPresent()
                && !(viewing.isPresent()
                        && guarantees.hasMemoryFor(wish)
                        && seeks.goOverLimit(viewing.get(), guaranteedCount.get()))) {
            throw refusal(obstacle.get());
        }
        return guarantees.add(wish);
    }

    private Optional<String> obstacle(Wish wish) {
        if (!guarantees.hasMemoryFor(wish)) {
            return Optional.of("Another stream's buffer does not fit what is left of the memory budget of "
                    + Units.formatBytes(options.memoryBytes()));
        }
        return strain.obstacle(guaranteedCount.get()).or(() -> guarantees.obstacle(wish));
    }

    /** It takes nothing that streams have a use for. */
    private long fairMemoryBytes() {
        return Math.min(
                BULK_MEMORY_BYTES / (bestEffortCount.get() + 1), memory.freeForBestEffort(guarantees.usedBytes()) / 2);
    }

    private int fairQuota(int loneQuota) {
        return Math.max(1, loneQuota / (bestEffortCount.get() + 1));
    }

    private BusyException refusal(String clause) {
        refusals.increment();
        return new BusyException(clause + "; try again later.");
    }
}
