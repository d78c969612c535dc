package dev.platter.tools.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.platter.tools.cli.common.Terminal;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** Runs commands as a user would, in this JVM or in one of their own. */
public final class Cli {
    public record Result(int status, byte[] bytes, String err) {
        public String out() {
            return new String(bytes, UTF_8);
        }

        public Result succeeds() {
            assertThat(status).as(err).isZero();
            return this;
        }

        public void fails(int expectedStatus, String... complaints) {
            assertThat(err).contains(complaints).doesNotContain("Exception", "\tat ");
            assertThat(status).as(err).isEqualTo(expectedStatus);
        }

        public JsonNode json() {
            return parse(succeeds().out());
        }
    }

    private Cli() {}

    public static JsonNode parse(String json) {
        try {
            return new ObjectMapper().readTree(json);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Strings are split at spaces; anything else, such as a path, is one argument. */
    public static Result platter(Object... words) {
        return piping(new byte[0], words);
    }

    public static Result piping(byte[] input, Object... words) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        StringWriter err = new StringWriter();
        int status = Main.run(
                new Terminal(new ByteArrayInputStream(input), out, new PrintWriter(err, true), false),
                arguments(words).toArray(String[]::new));
        return new Result(status, out.toByteArray(), err.toString());
    }

    /** The command line that runs these words in a new JVM. */
    public static List<String> command(Object... words) {
        String home = System.getProperty("platter.home");
        List<String> java = List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "--enable-native-access=ALL-UNNAMED",
                "-Xmx64m",
                "-Dplatter.stallMillis=" + System.getProperty("platter.stallMillis"),
                "-XX:TieredStopAtLevel=1",
                "-Dplatter.home=" + home,
                "-cp",
                Path.of(home).resolveSibling("classes") + ":" + home + "/lib/*",
                Main.class.getName());
        return Stream.concat(java.stream(), arguments(words)).toList();
    }

    private static Stream<String> arguments(Object... words) {
        return Arrays.stream(words)
                .flatMap(word ->
                        word instanceof String text ? Arrays.stream(text.split(" ")) : Stream.of(word.toString()));
    }
}
