package dev.platter.controller.plugin;

import dev.platter.api.Placement;
import dev.platter.api.Retrieval;
import dev.platter.devices.PlatterException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The strategies in some folders of JARs. A JAR that cannot be used is left out whole, and the reason is kept. */
public final class Plugins implements AutoCloseable {
    private final List<PluginJar> jars = new ArrayList<>();
    private final List<String> refusals = new ArrayList<>();

    private Plugins() {}

    /** Loads the folders in order; where two JARs offer one name, the earlier stays. */
    public static Plugins load(List<Path> folders) {
        Plugins plugins = new Plugins();
        for (Path file :
                folders.stream().flatMap(folder -> jarsIn(folder).stream()).toList()) {
            try {
                plugins.add(PluginJar.load(file));
            } catch (PlatterException e) {
                plugins.refusals.add(String.valueOf(e.getMessage()));
            }
        }
        return plugins;
    }

    public List<PluginJar> jars() {
        return List.copyOf(jars);
    }

    /** One sentence for each JAR that was left out. */
    public List<String> refusals() {
        return List.copyOf(refusals);
    }

    /** The placement written as {@code name:key=value}. */
    public Choice<Placement> placement(String text) {
        return Choice.parse(
                "placement",
                text,
                jars.stream().flatMap(jar -> jar.placements().stream()).toList());
    }

    /** The retrieval written as {@code name:key=value}. */
    public Choice<Retrieval> retrieval(String text) {
        return Choice.parse(
                "retrieval",
                text,
                jars.stream().flatMap(jar -> jar.retrievals().stream()).toList());
    }

    @Override
    public void close() {
        jars.forEach(PluginJar::close);
    }

    private void add(PluginJar jar) {
        Map<String, PluginJar> owners = new HashMap<>();
        jars.forEach(earlier -> namesIn(earlier).forEach(name -> owners.put(name, earlier)));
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
        jars.add(jar);
    }

    private static List<String> namesIn(PluginJar jar) {
        return Stream.concat(
                        jar.placements().stream().map(strategy -> "placement '" + strategy.name() + "'"),
                        jar.retrievals().stream().map(strategy -> "retrieval '" + strategy.name() + "'"))
                .toList();
    }

    private static List<Path> jarsIn(Path folder) {
        try (Stream<Path> files = Files.list(folder)) {
            return files.filter(file -> String.valueOf(file.getFileName()).matches("(?is)[^.].*\\.jar"))
                    .sorted()
                    .toList();
        } catch (IOException e) {
            throw PlatterException.of("list the plugin folder " + folder, e);
        }
    }
}
