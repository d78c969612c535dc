package dev.platter.controller.repair;

import dev.platter.api.Placement;
import dev.platter.controller.plugin.Placer;
import dev.platter.controller.plugin.Plugins;
import dev.platter.devices.PlatterException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/** Finds the placements that titles were stored with, and keeps their JARs open until it is closed. */
final class Placers implements Function<String, Optional<Placer>>, AutoCloseable {
    private final Plugins plugins;
    private final long seed;
    private final Map<String, Optional<Placer>> found = new HashMap<>();
    private final List<Plugins.Lease<Placement>> leases = new ArrayList<>();

    Placers(Plugins plugins, long seed) {
        this.plugins = plugins;
        this.seed = seed;
    }

    /** Nothing if the plugin is gone, or no longer takes those options. */
    @Override
    public Optional<Placer> apply(String text) {
        return found.computeIfAbsent(text, _ -> {
            try {
                leases.add(plugins.leasePlacement(text));
                return Optional.of(new Placer(leases.getLast().choice(), seed));
            } catch (PlatterException _) {
                return Optional.empty();
            }
        });
    }

    @Override
    public void close() {
        leases.forEach(Plugins.Lease::close);
    }
}
