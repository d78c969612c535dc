package dev.platter.controller.plugin;

import static java.util.Objects.requireNonNull;

import dev.platter.api.Placement;
import dev.platter.api.Retrieval;
import dev.platter.api.Strategy;
import dev.platter.devices.PlatterException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * The strategies in some folders of JARs. A JAR that cannot be used is left out whole, and the reason is kept; an
 * earlier version of it stays in use.
 */
public final class Plugins implements AutoCloseable {
    /** A choice whose JAR stays open until this is closed, even if the JAR is replaced or removed. */
    public record Lease<T>(Choice<T> choice, PluginJar jar) implements AutoCloseable {
        /** Another lease on the same choice. */
        public Lease<T> share() {
            return new Lease<>(choice, jar.share());
        }

        @Override
        public void close() {
            jar.close();
        }
    }

    private final List<Path> folders;
    private final Map<Path, Object> stamps = new HashMap<>();
    private final Map<Path, PluginJar> jars = new LinkedHashMap<>();
    private final Map<Path, String> refusals = new LinkedHashMap<>();

    private Plugins(List<Path> folders) {
        this.folders = List.copyOf(folders);
    }

    /** Loads the folders in order; where two JARs offer one name, the earlier stays. */
    public static Plugins load(List<Path> folders) {
        folders.stream()
                .filter(folder -> !Files.isDirectory(folder))
                .findFirst()
                .ifPresent(folder -> {
                    throw new PlatterException("There is no plugin folder " + folder + "; check the path.");
                });
        Plugins plugins = new Plugins(folders);
        plugins.refresh();
        return plugins;
    }

    public List<Path> folders() {
        return folders;
    }

    /** Loads the JARs that are new or have changed, and forgets those that are gone. Tells what it did, a line each. */
    public synchronized List<String> refresh() {
        Map<Path, Object> found = new LinkedHashMap<>();
        folders.forEach(folder -> stampJars(folder, found));
        List<String> news = new ArrayList<>();
        if (found.equals(stamps)) {
            return news;
        }
        refusals.keySet().retainAll(found.keySet());
        for (Path gone :
                jars.keySet().stream().filter(file -> !found.containsKey(file)).toList()) {
            requireNonNull(jars.remove(gone)).close();
            news.add("The plugin " + gone.getFileName() + " was removed.");
        }
        // A JAR that was refused for a clash may fit now.
        found.forEach((file, stamp) -> {
            if (!stamp.equals(stamps.get(file)) || refusals.containsKey(file)) {
                reload(file).ifPresent(news::add);
            }
        });
        stamps.clear();
        stamps.putAll(found);
        return news;
    }

    public synchronized List<PluginJar> jars() {
        return List.copyOf(jars.values());
    }

    /** One sentence for each JAR that was left out. */
    public synchronized List<String> refusals() {
        return List.copyOf(refusals.values());
    }

    /** Whether text such as {@code name:key=value} names a placement, and no retrieval. */
    public synchronized boolean isPlacementOnly(String text) {
        String name = text.split(":", -1)[0].strip();
        return all(PluginJar::placements).stream().anyMatch(each -> each.name().equals(name))
                && all(PluginJar::retrievals).stream()
                        .noneMatch(each -> each.name().equals(name));
    }

    /** The placement written as {@code name:key=value}. */
    public synchronized Choice<Placement> placement(String text) {
        return Choice.parse("placement", text, all(PluginJar::placements));
    }

    /** The retrieval written as {@code name:key=value}. */
    public synchronized Choice<Retrieval> retrieval(String text) {
        return Choice.parse("retrieval", text, all(PluginJar::retrievals));
    }

    public synchronized Lease<Placement> leasePlacement(String text) {
        return lease(placement(text), PluginJar::placements);
    }

    public synchronized Lease<Retrieval> leaseRetrieval(String text) {
        return lease(retrieval(text), PluginJar::retrievals);
    }

    @Override
    public synchronized void close() {
        jars.values().forEach(PluginJar::close);
        jars.clear();
    }

    private <T> List<Strategy<T>> all(Function<PluginJar, List<Strategy<T>>> kind) {
        return jars.values().stream().flatMap(jar -> kind.apply(jar).stream()).toList();
    }

    private <T> Lease<T> lease(Choice<T> choice, Function<PluginJar, List<Strategy<T>>> kind) {
        return new Lease<>(
                choice,
                jars.values().stream()
                        .filter(jar -> kind.apply(jar).contains(choice.strategy()))
                        .findFirst()
                        .orElseThrow()
                        .share());
    }

    private Optional<String> reload(Path file) {
        try {
            PluginJar jar = PluginJar.load(file);
            refuseClash(jar);
            Optional.ofNullable(jars.put(file, jar)).ifPresent(PluginJar::close);
            refusals.remove(file);
            return Optional.of("The plugin " + file.getFileName() + " was loaded.");
        } catch (PlatterException e) {
            String reason = String.valueOf(e.getMessage());
            return Optional.of(reason).filter(_ -> !reason.equals(refusals.put(file, reason)));
        }
    }

    private void refuseClash(PluginJar jar) {
        Map<String, PluginJar> owners = new HashMap<>();
        jars.values().stream()
                .filter(other -> !other.file().equals(jar.file()))
                .forEach(other -> namesIn(other).forEach(name -> owners.put(name, other)));
        for (String name : namesIn(jar)) {
            PluginJar owner = owners.put(name, jar);
            if (owner != null) {
                jar.close();
                throw PluginJar.refusal(
                        jar.file(),
                        "the " + name + " is already offered by " + owner.file().getFileName() + "; rename it",
                        null);
            }
        }
    }

    private static List<String> namesIn(PluginJar jar) {
        return Stream.concat(
                        jar.placements().stream().map(strategy -> "placement '" + strategy.name() + "'"),
                        jar.retrievals().stream().map(strategy -> "retrieval '" + strategy.name() + "'"))
                .toList();
    }

    private static void stampJars(Path folder, Map<Path, Object> found) {
        Stream.of(Objects.requireNonNullElse(folder.toFile().list(), new String[0]))
                .filter(name -> name.matches("(?is)[^.].*\\.jar"))
                .sorted()
                .map(folder::resolve)
                .forEach(file -> {
                    try {
                        found.put(file, Files.readAttributes(file, "unix:size,lastModifiedTime,ctime,fileKey"));
                    } catch (IOException _) {
                        // It was removed while the folder was being read.
                    }
                });
    }
}
