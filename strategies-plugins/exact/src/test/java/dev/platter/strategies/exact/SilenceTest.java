package dev.platter.strategies.exact;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.platter.api.Plugin;
import dev.platter.testkit.Batches;
import dev.platter.testkit.Plans;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.Map;
import java.util.ServiceLoader;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.ojalgo.optimisation.ExpressionsBasedModel;

/** Results go to standard output, and some releases of ojAlgo print a notice there when their classes first load. */
class SilenceTest {
    @Test
    void aFirstUsePrintsNothing() throws Exception {
        URL[] classPath = Stream.of(ExactPlugin.class, ExpressionsBasedModel.class)
                .map(type -> type.getProtectionDomain().getCodeSource().getLocation())
                .toArray(URL[]::new);
        ClassLoader apiOnly = new ClassLoader(ClassLoader.getPlatformClassLoader()) {
            @Override
            protected Class<?> findClass(String name) throws ClassNotFoundException {
                if (!name.startsWith(Plugin.class.getPackageName())) {
                    throw new ClassNotFoundException(name);
                }
                return Class.forName(name);
            }
        };
        PrintStream original = System.out;
        ByteArrayOutputStream printed = new ByteArrayOutputStream();
        try (URLClassLoader fresh = new URLClassLoader(classPath, apiOnly)) {
            System.setOut(new PrintStream(printed, true, UTF_8));
            Plugin plugin = ServiceLoader.load(Plugin.class, fresh).findFirst().orElseThrow();
            Plans.checked(plugin.retrievals().getFirst().create(Map.of(), 1), new Batches(1).mirrored(3, 4));
        } finally {
            System.setOut(original);
        }
        assertThat(printed.toString(UTF_8)).isEmpty();
    }
}
