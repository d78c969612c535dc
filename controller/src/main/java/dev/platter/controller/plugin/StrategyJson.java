package dev.platter.controller.plugin;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.platter.api.Retrieval;
import dev.platter.api.Scheme;
import dev.platter.api.Setting;
import dev.platter.api.Strategy;
import dev.platter.controller.catalog.StoredTitle;
import dev.platter.devices.json.Json;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The loaded strategies as the JSON that commands print. */
public final class StrategyJson {
    private StrategyJson() {}

    /** Marks each retrieval that cannot serve one of these titles. */
    public static ObjectNode list(Plugins plugins, List<StoredTitle> titles) {
        Map<String, ObjectNode> placements = new TreeMap<>();
        Map<String, ObjectNode> retrievals = new TreeMap<>();
        for (PluginJar jar : plugins.jars()) {
            jar.placements().forEach(strategy -> placements.put(strategy.name(), describe(strategy, jar)));
            for (Strategy<Retrieval> strategy : jar.retrievals()) {
                ObjectNode json = describe(strategy, jar);
                strategy.schemes().stream().map(Scheme::toString).forEach(json.putArray("schemes")::add);
                strategy.pattern().ifPresent(pattern -> json.put("pattern", pattern));
                titles.stream()
                        .flatMap(title ->
                                strategy
                                        .refusal(title.layout())
                                        .map(reason -> reason + " ('" + title.name() + "')")
                                        .stream())
                        .findFirst()
                        .ifPresent(reason -> json.put("refusal", reason));
                retrievals.put(strategy.name(), json);
            }
        }
        ObjectNode json = Json.object();
        json.putArray("placements").addAll(placements.values());
        json.putArray("retrievals").addAll(retrievals.values());
        plugins.refusals().forEach(json.putArray("refusedPlugins")::add);
        return json;
    }

    private static ObjectNode describe(Strategy<?> strategy, PluginJar jar) {
        ObjectNode json = Json.object()
                .put("name", strategy.name())
                .put("summary", strategy.summary())
                .put("plugin", String.valueOf(jar.file().getFileName()));
        ArrayNode options = json.putArray("options");
        for (Setting option : strategy.options()) {
            options.addObject()
                    .put("name", option.name())
                    .put("default", option.defaultValue())
                    .put("allowed", option.allowed())
                    .put("description", option.description());
        }
        return json;
    }
}
