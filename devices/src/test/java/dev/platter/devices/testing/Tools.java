package dev.platter.devices.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Assumptions;

/** Outside programs that tests check against. A missing one skips the test, or fails it when CI=true. */
public final class Tools {
    public record Result(int status, String output) {}

    private Tools() {}

    public static void assume(boolean met, String reason) {
        if (!met && "true".equals(System.getenv("CI"))) {
            throw new AssertionError("CI must run every test, but this one " + reason);
        }
        Assumptions.assumeTrue(met, reason);
    }

    public static void assumeRoot() {
        assume("root".equals(System.getProperty("user.name")), "needs root");
    }

    public static String find(String tool) {
        Optional<Path> found = Arrays.stream((System.getenv("PATH") + ":/usr/sbin:/sbin").split(":", -1))
                .map(folder -> Path.of(folder).resolve(tool))
                .filter(Files::isExecutable)
                .findFirst();
        assume(found.isPresent(), "needs " + tool);
        return found.orElseThrow().toString();
    }

    /** Returns what the tool printed on both streams, and fails unless it succeeded. */
    public static String run(String tool, Object... arguments) {
        Result result = attempt(tool, arguments);
        assertThat(result.status()).as("%s printed: %s", tool, result.output()).isZero();
        return result.output();
    }

    public static Result attempt(String tool, Object... arguments) {
        List<String> command = new ArrayList<>(List.of(find(tool)));
        Arrays.stream(arguments).map(String::valueOf).forEach(command::add);
        try {
            ProcessBuilder builder = new ProcessBuilder(command).redirectErrorStream(true);
            // Tests read what tools print, so it must not be translated.
            builder.environment().put("LANGUAGE", "C");
            Process process = builder.start();
            process.getOutputStream().close();
            String output = new String(process.getInputStream().readAllBytes(), UTF_8);
            return new Result(process.waitFor(), output);
        } catch (IOException | InterruptedException e) {
            throw new AssertionError(e);
        }
    }
}
