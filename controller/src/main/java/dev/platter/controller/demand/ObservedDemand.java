package dev.platter.controller.demand;

import dev.platter.controller.catalog.Catalog;
import dev.platter.controller.catalog.Changes;
import dev.platter.controller.namespace.StoredTitle;
import dev.platter.controller.namespace.TitleTable;
import dev.platter.controller.store.Forecast;
import dev.platter.devices.json.Json;
import dev.platter.devices.json.JsonObject;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/** Counts the reads that clients get of each title. The counts are kept in the catalog, and old ones fade. */
public final class ObservedDemand {
    private static final String SETTING = "observed-demand";
    /** Long enough to span the days of a week, and short enough to follow a new release. */
    private static final Duration HALF_LIFE = Duration.ofDays(7);

    private static final double FORGOTTEN_BLOCKS = 0.01;

    private final Catalog catalog;
    private final Changes changes;
    private final Supplier<Instant> clock;
    private final Map<String, Long> unsavedBlocks = new ConcurrentHashMap<>();

    public ObservedDemand(Catalog catalog, Changes changes, Supplier<Instant> clock) {
        this.changes = changes;
        this.catalog = catalog;
        this.clock = clock;
    }

    /** From any thread. A long read counts as several of the usual length. */
    public void countReads(String title, long count) {
        unsavedBlocks.merge(title, count, Long::sum);
    }

    /** The count of every stored title, which is 0 for one that nobody has read. */
    public synchronized Forecast forecast() {
        Map<String, Double> counts = countedWith(unsavedBlocks, clock.get());
        return new Forecast(new TitleTable(catalog)
                .all().stream()
                        .map(StoredTitle::name)
                        .collect(Collectors.toMap(title -> title, title -> counts.getOrDefault(title, 0.0))));
    }

    public synchronized void save() {
        Map<String, Long> saving = Map.copyOf(unsavedBlocks);
        if (!saving.isEmpty()) {
            Instant now = clock.get();
            Map<String, Double> counts = countedWith(saving, now);
            TitleTable titles = new TitleTable(catalog);
            counts.entrySet()
                    .removeIf(count -> count.getValue() < FORGOTTEN_BLOCKS
                            || titles.find(count.getKey()).isEmpty());
            String text = Json.compact(new Forecast(counts).toJson().put("atMs", now.toEpochMilli()));
            changes.runDurably(writer -> writer.setSetting(SETTING, text));
            saving.forEach((title, saved) ->
                    unsavedBlocks.computeIfPresent(title, (_, blocks) -> blocks > saved ? blocks - saved : null));
        }
    }

    private Map<String, Double> countedWith(Map<String, Long> newBlocks, Instant now) {
        Map<String, Double> counts = new HashMap<>();
        catalog.setting(SETTING)
                .map(text -> JsonObject.parse(text, "The observed demand in the catalog"))
                .ifPresent(json -> {
                    long ageMillis = Math.max(0, now.toEpochMilli() - json.integer("atMs", 0, Long.MAX_VALUE));
                    double weight = Math.pow(0.5, (double) ageMillis / HALF_LIFE.toMillis());
                    Forecast.fromJson(json, Integer.MAX_VALUE)
                            .demands()
                            .forEach((title, blocks) -> counts.put(title, weight * blocks));
                });
        newBlocks.forEach((title, blocks) -> counts.merge(title, (double) blocks, Double::sum));
        return counts;
    }
}
