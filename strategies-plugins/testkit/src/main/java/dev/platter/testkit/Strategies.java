package dev.platter.testkit;

import static org.assertj.core.api.Assertions.assertThat;

import dev.platter.api.Placement;
import dev.platter.api.Plugin;
import dev.platter.api.Retrieval;
import dev.platter.api.Strategy;
import java.util.List;
import java.util.Map;
import java.util.ServiceLoader;
import java.util.function.Function;

/** The strategies of the plugins on the class path. Options that are not given take their defaults. */
public final class Strategies {
    private Strategies() {}

    /** A fresh instance of the named retrieval. */
    public static Retrieval retrieval(String name) {
        return find(Plugin::retrievals, name).create(Map.of(), 1);
    }

    /** A fresh instance of the named placement. */
    public static Placement placement(String name) {
        return placement(name, Map.of());
    }

    /** A fresh instance of the named placement, with these options. */
    public static Placement placement(String name, Map<String, String> options) {
        return find(Plugin::placements, name).create(options, 1);
    }

    static <T> Strategy<T> find(Function<Plugin, List<Strategy<T>>> kind, String name) {
        List<Strategy<T>> named = ServiceLoader.load(Plugin.class).stream()
                .flatMap(plugin -> kind.apply(plugin.get()).stream())
                .filter(strategy -> strategy.name().equals(name))
                .toList();
        assertThat(named)
                .as("the strategies called %s, of the plugins in META-INF/services", name)
                .hasSize(1);
        return named.getFirst();
    }
}
