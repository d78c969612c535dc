package dev.platter.controller.plugin;

import dev.platter.api.Placement;
import dev.platter.api.Plugin;
import dev.platter.api.Retrieval;
import dev.platter.api.Strategy;
import dev.platter.devices.PlatterException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.zip.ZipException;
import org.jspecify.annotations.Nullable;

/** One loaded JAR, and the strategies that it offers. */
public final class PluginJar implements AutoCloseable {
    private static final String API_VERSION_ATTRIBUTE = "Platter-Api-Version";

    private final Path file;
    private final PluginClassLoader loader;
    private final List<Strategy<Placement>> placements = new ArrayList<>();
    private final List<Strategy<Retrieval>> retrievals = new ArrayList<>();

    private final AtomicInteger holders = new AtomicInteger(1);

    private PluginJar(Path file, PluginClassLoader loader) {
        this.file = file;
        this.loader = loader;
    }

    /** Loads the JAR, or refuses it with the reason. */
    static PluginJar load(Path file) {
        PluginJar jar;
        try {
            jar = new PluginJar(file, new PluginClassLoader(file));
        } catch (ZipException e) {
            throw refusal(file, "it is not a whole JAR; copy it again", e);
        } catch (IOException e) {
            throw PlatterException.of("load the plugin " + file, e);
        }
        try {
            jar.discover();
            return jar;
        } catch (Exception | ServiceConfigurationError | LinkageError | StackOverflowError | AssertionError e) {
            jar.close();
            Throwable root = e.getCause() != null ? e.getCause() : e;
            throw e instanceof PlatterException refusal
                    ? refusal
                    : refusal(file, "it failed to load with " + root + "; rebuild it against this Platter's API", e);
        }
    }

    static PlatterException refusal(Path file, String reason, @Nullable Throwable cause) {
        return new PlatterException("The plugin " + file.getFileName() + " is refused: " + reason + ".", cause);
    }

    public Path file() {
        return file;
    }

    public List<Strategy<Placement>> placements() {
        return List.copyOf(placements);
    }

    public List<Strategy<Retrieval>> retrievals() {
        return List.copyOf(retrievals);
    }

    /** Closes the JAR once its last holder has. */
    @Override
    public void close() {
        if (holders.decrementAndGet() == 0) {
            loader.close();
        }
    }

    PluginJar share() {
        holders.incrementAndGet();
        return this;
    }

    private void discover() throws IOException {
        String needed = loader.manifestValue(API_VERSION_ATTRIBUTE).orElse("1").strip();
        if (!needed.matches("\\d{1,9}") || Integer.parseInt(needed) > Plugin.API_VERSION) {
            throw refusal(
                    file,
                    "it needs API version " + needed + ", and this Platter has " + Plugin.API_VERSION
                            + "; upgrade Platter",
                    null);
        }
        for (Plugin plugin : ServiceLoader.load(Plugin.class, loader)) {
            placements.addAll(List.copyOf(plugin.placements()));
            retrievals.addAll(List.copyOf(plugin.retrievals()));
        }
        if (placements.isEmpty() && retrievals.isEmpty()) {
            throw refusal(
                    file,
                    "it offers no strategy; name its Plugin class in META-INF/services/" + Plugin.class.getName(),
                    null);
        }
    }
}
