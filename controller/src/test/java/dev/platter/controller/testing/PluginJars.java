package dev.platter.controller.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.platter.api.Plugin;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import javax.tools.ToolProvider;

/** Compiles small plugins, as their authors would. */
public final class PluginJars {
    private PluginJars() {}

    /** A JAR whose one retrieval runs these statements. Every such JAR uses the same class name. */
    public static Path build(Path jar, String name, String planBody, int apiVersion) throws IOException {
        Path sources = Files.createTempDirectory(jar.getParent(), ".sources");
        Path source = Files.writeString(sources.resolve("Mine.java"), """
                import dev.platter.api.*;
                import java.util.List;
                public class Mine implements Plugin {
                    public List<Strategy<Retrieval>> retrievals() {
                        return List.of(Strategy.<Retrieval>of("%s", "for tests", settings -> (batch, plan) -> { %s })
                                .withOptions(Setting.integer("cap", 2, 1, 9, "a cap")));
                    }
                }
                """.formatted(name, planBody));
        assertThat(ToolProvider.getSystemJavaCompiler()
                        .run(
                                null,
                                null,
                                null,
                                "-proc:none",
                                "-cp",
                                apiLocation().toString(),
                                source.toString()))
                .isZero();
        Manifest manifest = new Manifest(new ByteArrayInputStream(
                ("Manifest-Version: 1.0\nPlatter-Api-Version: " + apiVersion + "\n").getBytes(UTF_8)));
        try (JarOutputStream out = new JarOutputStream(Files.newOutputStream(jar), manifest)) {
            out.putNextEntry(new JarEntry("META-INF/services/dev.platter.api.Plugin"));
            out.write("Mine\n".getBytes(UTF_8));
            out.putNextEntry(new JarEntry("Mine.class"));
            Files.copy(sources.resolve("Mine.class"), out);
        }
        return jar;
    }

    /** Through a URI, since a URL's path keeps a space escaped. */
    private static Path apiLocation() {
        return Path.of(URI.create(
                Plugin.class.getProtectionDomain().getCodeSource().getLocation().toString()));
    }
}
