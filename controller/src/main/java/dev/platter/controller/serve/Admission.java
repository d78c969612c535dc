package dev.platter.controller.serve;

import dev.platter.api.Layout;
import dev.platter.api.Retrieval;
import dev.platter.controller.array.DiskArray;
import dev.platter.controller.coding.StoredBlock;
import dev.platter.controller.capacity.Quota;
import dev.platter.controller.catalog.StoredTitle;
import dev.platter.controller.loop.Lane;
import dev.platter.controller.loop.PeriodLoop;
import dev.platter.controller.loop.ReadStream;
import dev.platter.controller.plugin.Plugins;
import dev.platter.devices.units.Units;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Decides who may have a lane, and keeps count of the disks' time and the memory that has been promised. */
final class Admission {
    /** A client's share of the daemon, until it is closed. */
    final class Ticket implements AutoCloseable {
        private final String placement;
        private final Quota quota;
        private final long bufferBytes;
        private final boolean guaranteed;

        private Ticket(String placement, Quota quota, long bufferBytes, boolean guaranteed) {
            this.placement = placement;
            this.quota = quota;
            this.bufferBytes = bufferBytes;
            this.guaranteed = guaranteed;
        }

        Lane openLane(PeriodLoop loop) {
            return loop.openLane(quota.blocks(), guaranteed ? Lane.Service.GUARANTEED : Lane.Service.BEST_EFFORT);
        }

        @Override
        public void close() {
            release(this);
        }
    }

    private final DiskArray array;
    private final Capacity capacity;
    private final DaemonOptions options;
    private final Set<Ticket> guaranteed = new HashSet<>();
    private final Set<Ticket> bestEffort = new HashSet<>();
    private final LongAdder refusals = new LongAdder();
    /** Held over a whole decision, which may take a while. Tickets can be returned meanwhile. */
    private final Object deciding = new Object();

    private volatile double limitMillis;

    Admission(DiskArray array, Capacity capacity, DaemonOptions options) {
        this.array = array;
        this.capacity = capacity;
        this.options = options;
        this.limitMillis = options.shortestPeriodMillis();
    }

    /** How long a period may last. It is kept short even for slow streams, since a new one may have to wait it out. */
    double limitMillis() {
        return limitMillis;
    }

    Ticket admitGuaranteed(StoredTitle title) {
        synchronized (deciding) {
            Quota quota = Quota.of(
                    title.bytesPerSecond(),
                    array.blockBytes(),
                    Math.min(limitMillis, 2 * options.shortestPeriodMillis()));
            Ticket ticket = new Ticket(
                    Load.kindOf(title),
                    quota,
                    bufferBytes(title.layout(), quota.blocks(), title.blockCount(array.blockBytes())),
                    true);
            requireMemory(ticket);
            Load load = loadWith(Stream.of(ticket));
            if (!capacity.carries(load)) {
                throw refusal("The disks cannot carry another stream at " + Units.formatBitRate(title.bytesPerSecond())
                        + ": " + load.blocks() + " blocks a period would not be read within "
                        + Math.round(load.limitMillis()) + " ms; try again later.");
            }
            return grant(ticket);
        }
    }

    /** A lone client gets a block from every disk in a period, and a crowd one block each. */
    synchronized Ticket admitBestEffort(Layout layout, long blocks) {
        int quota = Math.max(1, array.bulkBlocksPerPeriod() / (2 * (bestEffort.size() + 1)));
        while (quota > 1 && bufferBytes(layout, quota, blocks) > freeBytes(false) / 2) {
            quota /= 2;
        }
        return grant(
                new Ticket("", new Quota(quota, Double.POSITIVE_INFINITY), bufferBytes(layout, quota, blocks), false));
    }

    /** Runs the change if the admitted streams would still fit under that retrieval, with no admission in between. */
    boolean ifCarriedBy(Plugins.Lease<Retrieval> retrieval, Runnable change) {
        synchronized (deciding) {
            boolean carried = capacity.wouldCarry(loadWith(Stream.empty()), retrieval);
            if (carried) {
                change.run();
            }
            return carried;
        }
    }

    synchronized int guaranteedCount() {
        return guaranteed.size();
    }

    synchronized int bestEffortCount() {
        return bestEffort.size();
    }

    synchronized long promisedBytes() {
        return bytesOf(guaranteed) + bytesOf(bestEffort);
    }

    long refusals() {
        return refusals.sum();
    }

    private long bufferBytes(Layout layout, int blocksPerPeriod, long blocks) {
        return Math.min(blocks, ReadStream.bufferBlocks(blocksPerPeriod))
                * StoredBlock.bufferBytes(array.blockBytes(), layout.need(), layout.maxFragments());
    }

    private synchronized Load loadWith(Stream<Ticket> more) {
        List<Ticket> all = Stream.concat(guaranteed.stream(), more).toList();
        return new Load(
                all.stream()
                        .collect(Collectors.toMap(
                                ticket -> ticket.placement, ticket -> ticket.quota.blocks(), Integer::sum)),
                all.stream()
                        .mapToDouble(ticket -> ticket.quota.playingMillis())
                        .min()
                        .orElse(options.shortestPeriodMillis()));
    }

    /** Best effort may take half the budget at most, so that it cannot lock guaranteed streams out. */
    private synchronized long freeBytes(boolean forGuaranteed) {
        long budgetBytes = options.memoryBytes() - options.cacheBytes();
        return Math.min(
                budgetBytes - promisedBytes(), forGuaranteed ? budgetBytes : budgetBytes / 2 - bytesOf(bestEffort));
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
        (ticket.guaranteed ? guaranteed : bestEffort).add(ticket);
        renewLimit();
        return ticket;
    }

    private synchronized void release(Ticket ticket) {
        (ticket.guaranteed ? guaranteed : bestEffort).remove(ticket);
        renewLimit();
    }

    private void renewLimit() {
        double playingMillis = guaranteed.stream()
                .mapToDouble(ticket -> ticket.quota.playingMillis())
                .min()
                .orElse(options.shortestPeriodMillis());
        limitMillis = Math.min(playingMillis, 8 * options.shortestPeriodMillis());
    }

    private BusyException refusal(String reason) {
        refusals.increment();
        return new BusyException(reason);
    }

    private static long bytesOf(Set<Ticket> tickets) {
        return tickets.stream().mapToLong(ticket -> ticket.bufferBytes).sum();
    }
}
