package dev.platter.controller.plugin;

import dev.platter.api.Layout;
import dev.platter.api.Scheme;
import dev.platter.api.Strategy;
import dev.platter.controller.store.StrategyList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** Describes the loaded strategies. */
public final class StrategyListing {
    private StrategyListing() {}

    /** Marks each retrieval that cannot serve one of these layouts, each of which comes with a title that has it. */
    public static StrategyList of(Plugins plugins, Map<Layout, String> titlesByLayout) {
        Map<String, StrategyList.Entry> placements = new TreeMap<>();
        Map<String, StrategyList.Entry> retrievals = new TreeMap<>();
        for (PluginJar jar : plugins.jars()) {
            jar.placements()
                    .forEach(strategy -> placements.put(strategy.name(), describe(strategy, jar, false, Map.of())));
            jar.retrievals()
                    .forEach(
                            strategy -> retrievals.put(strategy.name(), describe(strategy, jar, true, titlesByLayout)));
        }
        return new StrategyList(List.copyOf(placements.values()), List.copyOf(retrievals.values()), plugins.refusals());
    }

    private static StrategyList.Entry describe(
            Strategy<?> strategy, PluginJar jar, boolean isRetrieval, Map<Layout, String> titlesByLayout) {
        return new StrategyList.Entry(
                strategy.name(),
                strategy.summary(),
                String.valueOf(jar.file().getFileName()),
                strategy.options().stream()
                        .map(option -> new StrategyList.OptionInfo(
                                option.name(), option.defaultValue(), option.allowed(), option.description()))
                        .toList(),
                Optional.of(strategy.schemes().stream().map(Scheme::toString).toList())
                        .filter(_ -> isRetrieval),
                strategy.pattern().filter(_ -> isRetrieval),
                titlesByLayout.entrySet().stream()
                        .flatMap(each ->
                                strategy
                                        .refusal(each.getKey())
                                        .map(reason -> reason + " ('" + each.getValue() + "')")
                                        .stream())
                        .findFirst());
    }
}
