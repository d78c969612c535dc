package dev.platter.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.platter.controller.plugin.Plugins;
import dev.platter.controller.store.local.OpenOptions;
import dev.platter.devices.Device;
import dev.platter.devices.PlatterException;
import dev.platter.devices.io.Engine;
import dev.platter.devices.json.Json;
import dev.platter.devices.output.WholeFile;
import dev.platter.tools.demo.RandomBytes;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.channels.Channels;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** Runs Platter's command line, and the peers, each in a process of its own. */
public final class Programs {
    private Programs() {}

    /** The launcher of the build that this benchmark belongs to, with these arguments. */
    static List<String> platter(Object... arguments) {
        return command(Stream.concat(
                        Stream.of("bash", Path.of(System.getProperty("platter.home"), "bin", "platter")),
                        Arrays.stream(arguments))
                .toArray());
    }

    public static Plugins shippedPlugins() {
        return Plugins.load(List.of(Path.of(System.getProperty("platter.home"), "plugins")));
    }

    static Path jdkTool(String name) {
        return Path.of(System.getProperty("java.home"), "bin", name);
    }

    /** Strings are split at spaces; anything else, such as a path, is one argument. */
    static List<String> command(Object... words) {
        return Arrays.stream(words)
                .flatMap(word ->
                        word instanceof String text ? Arrays.stream(text.split(" ", -1)) : Stream.of(word.toString()))
                .toList();
    }

    static Process start(List<String> command) {
        try {
            return new ProcessBuilder(command)
                    .redirectError(ProcessBuilder.Redirect.INHERIT)
                    .start();
        } catch (IOException e) {
            throw new PlatterException("Cannot run " + command.getFirst() + "; install it.", e);
        }
    }

    /** Returns what it printed. */
    static String run(List<String> command) {
        return finish(start(command), command);
    }

    static JsonNode json(List<String> command) {
        try {
            return Json.parse(run(command));
        } catch (IOException e) {
            throw PlatterException.of("read the output of " + command.getFirst(), e);
        }
    }

    /** Stores this many bytes that do not compress. */
    static void putRandom(Path array, String name, String placement, long lengthBytes) {
        List<String> command = platter("put", array, "- --name", name, "--placement", placement);
        Process put = start(command);
        try (OutputStream out = put.getOutputStream()) {
            Channels.newInputStream(new RandomBytes(lengthBytes, 1)).transferTo(out);
        } catch (IOException e) {
            throw PlatterException.of("store " + name, e);
        }
        finish(put, command);
    }

    static void writeRandom(Path file, long lengthBytes) {
        WholeFile.write(file, out -> out.transferFrom(new RandomBytes(lengthBytes, 1), 0, lengthBytes));
    }

    static double millis(Runnable work) {
        long startNanos = System.nanoTime();
        work.run();
        return (System.nanoTime() - startNanos) / 1e6;
    }

    /** Starts an array's daemon, and returns once it serves. */
    static Process serve(Path array) {
        return serve(array, 0);
    }

    static Process serve(Path array, int port, Object... options) {
        Process process = start(
                platter(Stream.concat(Stream.of("serve", array, "--listen 127.0.0.1:" + port), Arrays.stream(options))
                        .toArray()));
        if (process.inputReader(UTF_8).lines().findFirst().isEmpty()) {
            throw new PlatterException("The daemon did not start.");
        }
        return process;
    }

    static int freePort() throws IOException {
        try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return free.getLocalPort();
        }
    }

    static void stop(Process process) {
        process.destroy();
        process.onExit().join();
    }

    static double median(DoubleStream values) {
        return new org.hipparchus.stat.descriptive.rank.Median().evaluate(values.toArray());
    }

    private static String finish(Process process, List<String> command) {
        try (InputStream out = process.getInputStream()) {
            String text = new String(out.readAllBytes(), UTF_8);
            if (process.onExit().join().exitValue() != 0) {
                throw new PlatterException(String.join(" ", command) + " failed; see its message above.");
            }
            return text;
        } catch (IOException e) {
            throw PlatterException.of("run " + command.getFirst(), e);
        }
    }

    /** For an array in this JVM, with the shipped plugins. */
    static OpenOptions opening() {
        return new OpenOptions(
                () -> Engine.auto(Device.PROFILE_DEPTH, _ -> {}), Programs::shippedPlugins, null, 1, _ -> {});
    }
}
