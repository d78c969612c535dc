package dev.platter.controller.serve;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.platter.api.Layout;
import dev.platter.api.Placement;
import dev.platter.api.Retrieval;
import dev.platter.controller.array.ArrayJson;
import dev.platter.controller.array.ArrayStrategies;
import dev.platter.controller.array.DiskArray;
import dev.platter.controller.array.NewTitle;
import dev.platter.controller.array.Pin;
import dev.platter.controller.array.TitleWriter;
import dev.platter.controller.buffers.BlockCache;
import dev.platter.controller.coding.StoredBlock;
import dev.platter.controller.catalog.StoredTitle;
import dev.platter.controller.loop.Lane;
import dev.platter.controller.loop.LoopOptions;
import dev.platter.controller.loop.LoopThread;
import dev.platter.controller.plugin.Planner;
import dev.platter.controller.plugin.Placer;
import dev.platter.controller.plugin.Plugins;
import dev.platter.devices.ByteRange;
import dev.platter.devices.PlatterException;
import dev.platter.devices.json.Json;
import java.nio.channels.ReadableByteChannel;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Runs an array's period loop for many clients at once. It knows nothing of HTTP. */
public final class Daemon implements AutoCloseable {
    /** The most of the memory budget that is set aside before it is needed. */
    private static final double PREPARED_SHARE = 0.125;

    private final DiskArray array;
    private final DaemonOptions options;
    private final Metrics metrics = new Metrics();
    private final Activity activity;
    private final BlockCache cache;
    private final ActiveRetrieval activeRetrieval;
    private final Admission admission;
    private final Strategies strategies;
    private final Upkeep upkeep;
    private final LoopThread thread;

    /** A client that is still sending may never see the answer to its upload, and can look here. */
    private volatile JsonNode failedUpload = Json.object();

    /**
     * Starts the loop. The daemon closes neither the array nor the plugins.
     *
     * @param retrieval the one to start with, or null for the array's own
     */
    public Daemon(DiskArray array, Plugins plugins, @Nullable String retrieval, DaemonOptions options) {
        this.array = array;
        this.options = options;
        ArrayStrategies defaults = new ArrayStrategies(array.catalog());
        try (Plugins.Lease<Retrieval> first = plugins.leaseRetrieval(defaults.retrieval(retrieval, plugins))) {
            defaults.requireSupport(first.choice());
            activeRetrieval = new ActiveRetrieval(first.share(), options.seed());
        }
        activity = new Activity(metrics.registry(), array::drives);
        array.prepareBuffers((long) (PREPARED_SHARE * options.memoryBytes()));
        cache = new BlockCache(options.cacheBytes());
        Capacity capacity = new Capacity(array, activeRetrieval, options);
        admission = new Admission(array, capacity, options);
        upkeep = new Upkeep(array, plugins, this::withSpareLane, capacity::forget, options.seed());
        strategies = new Strategies(plugins, defaults, activeRetrieval, admission);
        LoopOptions loopOptions =
                new LoopOptions(options.overlapping(), true, admission::limitMillis, cache, upkeep::repairSoon);
        thread = new LoopThread(array.newLoop(new Planner("active", activeRetrieval), loopOptions), activity::add);
        registerMetrics();
    }

    public DiskArray array() {
        return array;
    }

    public Strategies strategies() {
        return strategies;
    }

    public Upkeep upkeep() {
        return upkeep;
    }

    /** Takes in a device that carries the array's label. */
    public void adopt(Path device) {
        array.adopt(device, thread.loop()::changeDrives);
    }

    public Metrics metrics() {
        return metrics;
    }

    /** Completes when the loop stops, with the reason if that was not asked for. */
    public CompletableFuture<Boolean> ended() {
        return thread.ended();
    }

    /**
     * Starts a stream of a pinned title. It is guaranteed if the title has a rate, unless best effort is asked for.
     *
     * @throws BusyException if it is not admitted
     */
    public Playback play(Pin pin, ByteRange range, boolean bestEffort) {
        StoredTitle title = pin.title();
        boolean guaranteed = title.bytesPerSecond() > 0 && !bestEffort;
        long blocks = Math.ceilDiv(range.endByte(), array.blockBytes()) - range.startByte() / array.blockBytes();
        Admission.Ticket ticket =
                guaranteed ? admission.admitGuaranteed(title) : admission.admitBestEffort(title.layout(), blocks);
        try {
            array.buffers()
                    .growTo(
                            guaranteed ? admission.promisedBytes() : 0,
                            StoredBlock.bufferBytes(
                                    array.blockBytes(),
                                    title.layout().need(),
                                    title.layout().maxFragments()));
        } catch (OutOfMemoryError _) {
            ticket.close();
            throw new BusyException("The system has no memory for another stream; try again later.");
        }
        return new Playback(
                array,
                thread.loop(),
                ticket,
                title,
                range,
                guaranteed,
                activity::hiccup,
                () -> upkeep.demand().countBlock(title.name()));
    }

    /**
     * Stores a title with what the guaranteed streams leave over.
     *
     * @param placement null for the array's own
     * @param precondition see {@link TitleWriter#onlyIf}
     */
    public StoredTitle store(
            NewTitle wanted, @Nullable String placement, long seed, ReadableByteChannel source, Runnable precondition) {
        failedUpload = Json.object();
        array.followDisks();
        try (Plugins.Lease<Placement> lease = strategies.leasePlacement(placement)) {
            TitleWriter writer = new TitleWriter(array, new Placer(lease.choice(), seed), wanted).onlyIf(precondition);
            activeRetrieval.choice().requireSupport(writer.layout(), lease.choice().text());
            try (Admission.Ticket ticket = admission.admitBestEffort(writer.layout(), Long.MAX_VALUE)) {
                return writer.store(ticket.openLane(thread.loop()), source, _ -> {});
            }
        } catch (PlatterException e) {
            failedUpload = Json.object().put("name", wanted.name()).put("error", e.getMessage());
            throw e;
        }
    }

    public ObjectNode status() {
        array.followDisks();
        ObjectNode json = ArrayJson.status(array).set("failedUpload", failedUpload);
        strategies.describe(json);
        activity.describe(json);
        json.putObject("streams")
                .put("guaranteed", admission.guaranteedCount())
                .put("bestEffort", admission.bestEffortCount());
        return json.put("refusals", admission.refusals())
                .put("periodLimitMs", admission.limitMillis())
                .put("bufferBytes", admission.promisedBytes())
                .put("memoryBytes", options.memoryBytes())
                .put("cacheHits", cache.hits())
                .put("fragmentsRepaired", upkeep.fragmentsRepaired())
                .set("task", upkeep.report());
    }

    public ObjectNode recentPeriods() {
        return activity.recentPeriods().put("clock", array.clockKind().toString());
    }

    @Override
    public void close() {
        try (activeRetrieval;
                cache;
                strategies;
                thread) {
            upkeep.close();
        }
    }

    private void withSpareLane(Consumer<Lane> work) {
        array.followDisks();
        // Upkeep holds a block twice: as it was read, and as it should be.
        try (Admission.Ticket ticket =
                        admission.admitBestEffort(new Layout(2, 3, 3, Layout.ANY_DISKS), Long.MAX_VALUE);
                Lane lane = ticket.openLane(thread.loop())) {
            work.accept(lane);
        }
    }

    private void registerMetrics() {
        metrics.gauges(
                "platter_streams",
                "Streams now open",
                "service",
                () -> Map.of("guaranteed", admission.guaranteedCount(), "best_effort", admission.bestEffortCount()));
        metrics.gauges(
                "platter_disk_online",
                "Whether the disk is planned for",
                "disk",
                () -> array.members().stream()
                        .collect(Collectors.toMap(
                                member -> Integer.toString(member.entry().number()),
                                member -> member.isLive() ? 1 : 0)));
        metrics.gauges(
                "platter_clock",
                "The clock that times come from",
                "clock",
                () -> Map.of(array.clockKind().toString(), 1));
        metrics.gauge(
                "platter_period_limit_seconds", "How long a period may last", () -> admission.limitMillis() / 1e3);
        metrics.gauge("platter_buffer_bytes", "Buffer memory in use, the cache included", () ->
                (double) array.buffers().lentBytes());
        metrics.counter("platter_refusals_total", "Streams and uploads that were not admitted", admission::refusals);
        metrics.counter("platter_fallbacks_total", "Periods in which the retrieval failed", activeRetrieval::fallbacks);
        metrics.counter(
                "platter_repairs_total",
                "Bad fragments that reads met, and that were mended",
                upkeep::fragmentsRepaired);
        metrics.counter("platter_swaps_total", "Changes of retrieval", activeRetrieval::swaps);
        metrics.counter("platter_cache_hits_total", "Blocks served from the cache", cache::hits);
    }
}
