package dev.platter.controller.serve;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.platter.controller.loop.Drive;
import dev.platter.controller.loop.Period;
import dev.platter.devices.profile.Profile;
import dev.platter.devices.json.Json;
import io.prometheus.metrics.core.metrics.Counter;
import io.prometheus.metrics.core.metrics.Histogram;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** What the loop has done: running totals for Prometheus, and the latest periods for the dashboard. */
final class Activity {
    private static final int RECENT_PERIODS = 240;

    /** Fast disks run thousands of periods a second, and a lower bound is not worth working out for each. */
    private static final long SAMPLE_NANOS = 50_000_000;

    private final Supplier<List<Drive>> drives;
    private final Histogram periodSeconds;
    private final Histogram solveSeconds;
    private final Histogram predictionError;
    private final Counter busySeconds;
    private final Counter zoneReads;
    private final Counter blocks;
    private final Counter badReads;
    private final Counter hiccups;
    private final Deque<ObjectNode> recent = new ArrayDeque<>();
    private long periods;
    private int zones;
    private long sampledNanos = System.nanoTime() - SAMPLE_NANOS;

    Activity(PrometheusRegistry registry, Supplier<List<Drive>> drives) {
        this.drives = drives;
        periodSeconds = histogram(
                registry,
                "platter_period_seconds",
                "How long periods took",
                .001,
                .01,
                .05,
                .1,
                .2,
                .4,
                .6,
                .8,
                1,
                1.25,
                1.5,
                2,
                3,
                5,
                10);
        solveSeconds = histogram(
                registry,
                "platter_solve_seconds",
                "How long planning took",
                .0001,
                .0003,
                .001,
                .003,
                .01,
                .03,
                .1,
                .3);
        predictionError = histogram(
                registry,
                "platter_prediction_error_ratio",
                "How far periods were from their predictions, either way",
                .01,
                .02,
                .05,
                .1,
                .2,
                .5,
                1);
        busySeconds = Counter.builder()
                .name("platter_disk_busy_seconds_total")
                .help("Time spent in sweeps")
                .labelNames("disk")
                .withoutExemplars()
                .register(registry);
        zoneReads = Counter.builder()
                .name("platter_zone_reads_total")
                .help("Reads by zone, from 1, the outermost")
                .labelNames("zone")
                .withoutExemplars()
                .register(registry);
        blocks = counter(registry, "platter_blocks_read_total", "Blocks delivered from the disks");
        badReads = counter(
                registry,
                "platter_bad_reads_total",
                "Reads that failed, stalled or were wrong, and were sent elsewhere");
        hiccups = counter(registry, "platter_hiccups_total", "Blocks that reached a guaranteed stream late");
        IntStream.range(0, drives.get().size()).forEach(disk -> busySeconds.initLabelValues(Integer.toString(disk)));
        zoneReads.initLabelValues("1");
    }

    void hiccup() {
        hiccups.inc();
    }

    void add(Period period) {
        List<Drive> disks = drives.get();
        periodSeconds.observe(period.elapsedNanos() / 1e9);
        solveSeconds.observe(period.solveNanos() / 1e9);
        blocks.inc(period.blocksRead());
        badReads.inc(period.badReads());
        IntStream.range(0, period.busyNanos().size())
                .forEach(disk -> busySeconds
                        .labelValues(Integer.toString(disk))
                        .inc(Math.max(0, period.busyNanos().get(disk)) / 1e9));
        int[] readsByZone = new int[Profile.MAX_ZONES];
        period.moves().stream()
                .filter(move -> !move.isWrite())
                .forEach(move -> readsByZone[disks.get(move.disk()).profile().zoneAt(move.offsetBytes())]++);
        IntStream.range(0, readsByZone.length)
                .filter(zone -> readsByZone[zone] > 0)
                .forEach(zone ->
                        zoneReads.labelValues(Integer.toString(zone + 1)).inc(readsByZone[zone]));
        remember(period);
    }

    synchronized void describe(ObjectNode status) {
        status.put("periods", periods)
                .put("blocksRead", blocks.getLongValue())
                .put("badReads", badReads.getLongValue())
                .put("hiccups", hiccups.getLongValue());
        for (JsonNode disk : status.path("disks")) {
            ((ObjectNode) disk)
                    .put(
                            "busySeconds",
                            busySeconds
                                    .labelValues(disk.path("number").asText())
                                    .get());
            zones = Math.max(zones, disk.path("zones").asInt());
        }
        ArrayNode reads = status.putArray("readsByZone");
        IntStream.rangeClosed(1, zones)
                .forEach(zone ->
                        reads.add(zoneReads.labelValues(Integer.toString(zone)).getLongValue()));
    }

    synchronized ObjectNode recentPeriods() {
        ObjectNode json = Json.object();
        json.putArray("periods").addAll(recent);
        return json;
    }

    private synchronized void remember(Period period) {
        periods++;
        if (System.nanoTime() - sampledNanos < SAMPLE_NANOS) {
            return;
        }
        sampledNanos = System.nanoTime();
        double predictedMillis = period.prediction().meanMillis();
        if (predictedMillis > 0) {
            predictionError.observe(Math.abs(period.elapsedMillis() / predictedMillis - 1));
        }
        recent.addLast(Json.object()
                .put("atMs", System.currentTimeMillis())
                .put("requests", period.plan().batch().requests().size())
                .put("periodMs", period.elapsedMillis())
                .put("predictedMs", predictedMillis)
                .put("lowerBoundMs", period.lowerBoundMillis())
                .put("solveMicros", period.solveNanos() / 1000));
        if (recent.size() > RECENT_PERIODS) {
            recent.removeFirst();
        }
    }

    private static Histogram histogram(PrometheusRegistry registry, String name, String help, double... bounds) {
        return Histogram.builder()
                .name(name)
                .help(help)
                .classicOnly()
                .classicUpperBounds(bounds)
                .withoutExemplars()
                .register(registry);
    }

    private static Counter counter(PrometheusRegistry registry, String name, String help) {
        return Counter.builder().name(name).help(help).withoutExemplars().register(registry);
    }
}
