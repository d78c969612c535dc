package dev.platter.controller.admission;

import dev.platter.controller.content.Content;
import dev.platter.controller.loop.Lane;
import dev.platter.controller.loop.PeriodLoop;
import dev.platter.controller.plugin.PlannerSource;
import dev.platter.controller.store.BusyException;
import dev.platter.controller.store.DaemonOptions;
import dev.platter.controller.store.ServingStatus;
import dev.platter.devices.ByteRange;
import dev.platter.devices.units.Units;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.concurrent.atomic.LongAdder;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/** Decides who may have a lane, and keeps count of the disks' time and the memory that has been promised. */
public final class Admission {
    /**
     * What a stream will read.
     *
     * @param kind as {@link BlockSamples} knows it
     */
    public record Wish(String kind, long bytesPerSecond, ReadShape reads) {}

    /** A client's share, until the lane that it opens is closed. */
    public final class Ticket {
        private final String kind;
        private final Quota quota;
        private final long bufferBytes;
        private final boolean guaranteed;

        private Ticket(String kind, Quota quota, long bufferBytes, boolean guaranteed) {
            this.kind = kind;
            this.quota = quota;
            this.bufferBytes = bufferBytes;
            this.guaranteed = guaranteed;
        }

        /** Call it once. */
        public Lane openLane(PeriodLoop loop) {
            return loop.openLane(quota.blocks(), guaranteed ? Lane.Service.GUARANTEED : Lane.Service.BEST_EFFORT)
                    .whenClosed(() -> count(this, -1));
        }
    }

    /** The most that a lone client takes who wants its title as fast as the disks allow. */
    private static final long BULK_MEMORY_BYTES = 256 * Units.MIB;

    private final Capacity capacity;
    private final DaemonOptions options;
    private final Map<String, Integer> blocksByKind = new HashMap<>();
    private final NavigableMap<Double, Integer> streamsByPlayingMillis = new TreeMap<>();
    private final LongAdder refusals = new LongAdder();
    /** Held over a whole decision, which may take a while. Tickets can be returned meanwhile. */
    private final ReentrantLock deciding = new ReentrantLock();

    private int guaranteedCount;
    private int bestEffortCount;
    private long promisedBytes;
    private long bestEffortBytes;
    private volatile double limitMillis;

    public Admission(Capacity capacity, DaemonOptions options) {

        this.capacity = capacity;
        this.options = options;
        this.limitMillis = options.shortestPeriodMillis();
    }

    /** How long a period may last. It is kept short even for slow streams, since a new one may have to wait it out. */
    public double limitMillis() {
        return limitMillis;
    }

    /** What a stream of this rate would get now. */
    public Quota quotaFor(long bytesPerSecond, int readBytes) {
        return Quota.of(bytesPerSecond, readBytes, Math.min(limitMillis, 2 * options.shortestPeriodMillis()));
    }

    /** Throws a {@link BusyException} if the disks or the memory cannot take the stream. */
    public Ticket admitGuaranteed(Wish wish) {
        deciding.lock();
        try {
            Quota quota = quotaFor(wish.bytesPerSecond(), wish.reads().readBytes());
            Ticket ticket = new Ticket(wish.kind(), quota, wish.reads().memoryBytes(quota.blocks()), true);
            requireMemory(ticket);
            Load load = loadWith(ticket);
            if (!capacity.carries(load)) {
                throw refusal("The disks cannot carry another stream at " + Units.formatBitRate(wish.bytesPerSecond())
                        + ": " + load.blocks() + " blocks a period would not be read within "
                        + Math.round(load.limitMillis()) + " ms; try again later.");
            }
            return grant(ticket);
        } finally {
            deciding.unlock();
        }
    }

    /** A lone client gets this many reads in a period, and a crowd one each. */
    public synchronized Ticket admitBestEffort(ReadShape reads, int loneQuota) {
        int quota = fairQuota(loneQuota);
        while (quota > 1 && reads.memoryBytes(quota) > fairMemoryBytes()) {
            quota--;
        }
        return grant(new Ticket("", new Quota(quota, Double.POSITIVE_INFINITY), reads.memoryBytes(quota), false));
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
        return freeBytes(false);
    }

    /** Upkeep must be able to work on the longest blocks, so it counts for no more than best effort can ever have. */
    public Ticket admitUpkeep(ReadShape blocks, int loneQuota) {
        long mostBytes = (options.memoryBytes() - options.cacheBytes()) / 2 / Lane.bufferBlocks(1);
        return admitBestEffort(
                new ReadShape(blocks.readBytes(), Math.min(blocks.bufferBytes(), mostBytes), blocks.count()),
                loneQuota);
    }

    /** Runs the change if the admitted streams would still fit under that retrieval, with no admission in between. */
    public boolean ifCarriedBy(PlannerSource retrieval, Runnable change) {
        deciding.lock();
        try {
            boolean carried = capacity.wouldCarry(loadWith(null), retrieval);
            if (carried) {
                change.run();
            }
            return carried;
        } finally {
            deciding.unlock();
        }
    }

    public synchronized ServingStatus.Streams streams() {
        return new ServingStatus.Streams(guaranteedCount, bestEffortCount);
    }

    public synchronized long promisedBytes() {
        return promisedBytes;
    }

    public long refusals() {
        return refusals.sum();
    }

    private synchronized long fairMemoryBytes() {
        return Math.min(BULK_MEMORY_BYTES / (bestEffortCount + 1), freeBytes(false) / 2);
    }

    private synchronized int fairQuota(int loneQuota) {
        return Math.max(1, loneQuota / (bestEffortCount + 1));
    }

    private synchronized Load loadWith(@Nullable Ticket more) {
        Map<String, Integer> blocks = new HashMap<>(blocksByKind);
        double playingMillis =
                streamsByPlayingMillis.isEmpty() ? Double.POSITIVE_INFINITY : streamsByPlayingMillis.firstKey();
        if (more != null) {
            blocks.merge(more.kind, more.quota.blocks(), Integer::sum);
            playingMillis = Math.min(playingMillis, more.quota.playingMillis());
        }
        return new Load(blocks, playingMillis);
    }

    /** Best effort may take half the budget at most, so that it cannot lock guaranteed streams out. */
    private synchronized long freeBytes(boolean forGuaranteed) {
        long budgetBytes = options.memoryBytes() - options.cacheBytes();
        return Math.min(budgetBytes - promisedBytes, forGuaranteed ? budgetBytes : budgetBytes / 2 - bestEffortBytes);
    }

    private void requireMemory(Ticket ticket) {
        if (ticket.bufferBytes > freeBytes(ticket.guaranteed)) {
            throw refusal("A buffer of " + Units.formatBytes(ticket.bufferBytes)
                    + " does not fit what is left of the memory budget of " + Units.formatBytes(options.memoryBytes())
                    + "; try again later.");
        }
    }

    private synchronized Ticket grant(Ticket ticket) {
        requireMemory(ticket);
        count(ticket, +1);
        return ticket;
    }

    private synchronized void count(Ticket ticket, int sign) {
        promisedBytes += sign * ticket.bufferBytes;
        if (!ticket.guaranteed) {
            bestEffortCount += sign;
            bestEffortBytes += sign * ticket.bufferBytes;
            return;
        }
        guaranteedCount += sign;
        add(blocksByKind, ticket.kind, sign * ticket.quota.blocks());
        add(streamsByPlayingMillis, ticket.quota.playingMillis(), sign);
        limitMillis = streamsByPlayingMillis.isEmpty()
                ? options.shortestPeriodMillis()
                : Math.min(streamsByPlayingMillis.firstKey(), 8 * options.shortestPeriodMillis());
    }

    private static <K> void add(Map<K, Integer> counts, K key, int amount) {
        counts.merge(key, amount, (before, more) -> before + more == 0 ? null : before + more);
    }

    private BusyException refusal(String reason) {
        refusals.increment();
        return new BusyException(reason);
    }
}
