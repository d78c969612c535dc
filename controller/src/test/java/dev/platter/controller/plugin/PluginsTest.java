package dev.platter.controller.plugin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.platter.api.Batch;
import dev.platter.api.Plan;
import dev.platter.api.Retrieval;
import dev.platter.api.Setting;
import dev.platter.api.Strategy;
import dev.platter.controller.testing.Fakes;
import dev.platter.controller.testing.PluginJars;
import dev.platter.devices.Device;
import dev.platter.devices.PlatterException;
import dev.platter.devices.WrongCallException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PluginsTest {
    @TempDir
    Path folder;

    @Test
    void eachJarSeesTheJdkTheApiAndItselfOnly() throws Exception {
        PluginJars.build(folder.resolve("a.jar"), "one", "", 1);
        Path second = PluginJars.build(folder.resolve("b.jar"), "two", "plan.remark(\"second\");", 1);
        try (Plugins plugins = Plugins.load(List.of(folder))) {
            Files.write(second, new byte[0]);
            ClassLoader loader = plugins.retrieval("one").create(1).getClass().getClassLoader();

            assertThat(new Planner("two", plugins.retrieval("two:cap=3").create(1))
                            .plan(new Batch(List.of(), List.of()))
                            .remarks())
                    .containsExactly("second");
            assertThat(loader.loadClass(Plan.class.getName())).isSameAs(Plan.class);
            for (Class<?> hidden : List.of(Plugins.class, Device.class, ObjectNode.class)) {
                assertThatThrownBy(() -> loader.loadClass(hidden.getName())).isInstanceOf(ClassNotFoundException.class);
            }
        }
    }

    @Test
    void aJarThatCannotBeUsedIsLeftOutWithTheReason() throws IOException {
        Path good = PluginJars.build(folder.resolve("a.jar"), "one", "", 1);
        Files.copy(good, folder.resolve("b.jar"));
        Files.write(folder.resolve("c.jar"), Arrays.copyOf(Files.readAllBytes(good), 300));
        PluginJars.build(folder.resolve("d.jar"), "two", "", 99);
        PluginJars.build(folder.resolve("e.jar"), "Bad Name", "", 1);
        PluginJars.build(
                folder.resolve("f.jar"),
                "\" + switch (0) { case 1 -> 1; default -> throw new AssertionError(\"unready\"); } + \"",
                "",
                1);
        try (Plugins plugins = Plugins.load(List.of(folder))) {
            assertThat(plugins.jars()).extracting(PluginJar::file).containsExactly(good);
            assertThat(plugins.refusals())
                    .satisfiesExactly(
                            reason -> assertThat(reason).contains("b.jar", "'one' is already offered by a.jar"),
                            reason -> assertThat(reason).contains("c.jar", "not a whole JAR"),
                            reason -> assertThat(reason).contains("d.jar", "needs API version 99"),
                            reason -> assertThat(reason).contains("e.jar", "lower-case"),
                            reason -> assertThat(reason).contains("f.jar", "unready"));
        }
    }

    @ParameterizedTest
    @CsvSource({
        "nope, choose one of one",
        "one:cap, key=value",
        "one:cap=1:cap=2, each option once",
        "one:cap=10, from 1 to 9",
        "one:x=1, it takes cap"
    })
    void aWrongChoiceSaysWhatIsAllowed(String text, String complaint) {
        Strategy<Retrieval> one =
                Strategy.<Retrieval>of("one", "", _ -> Fakes.FIRST).withOptions(Setting.integer("cap", 2, 1, 9, ""));
        assertThatThrownBy(() -> Choice.parse("retrieval", text, List.of(one)))
                .isInstanceOf(WrongCallException.class)
                .hasMessageContaining(complaint);
    }

    @Test
    void evenACheckedExceptionBecomesAnErrorThatNamesThePlugin() {
        assertThatThrownBy(
                        () -> PluginCall.get("retrieval", "mine", () -> throwUndeclared(new IOException("no table"))))
                .isInstanceOf(PlatterException.class)
                .hasMessageContainingAll("'mine'", "no table");
    }

    @SuppressWarnings("unchecked")
    private static <E extends Exception> Object throwUndeclared(Exception failure) throws E {
        throw (E) failure;
    }
}
