package dev.platter.tools.cli;

import static dev.platter.tools.cli.Cli.platter;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.platter.controller.plugin.Plugins;
import dev.platter.controller.store.DaemonOptions;
import dev.platter.controller.store.local.Daemon;
import dev.platter.controller.store.local.OpenOptions;
import dev.platter.devices.io.Engine;
import dev.platter.devices.json.RecordJson;
import dev.platter.frontends.http.Cors;
import dev.platter.frontends.http.DaemonFiles;
import dev.platter.frontends.http.Exposure;
import dev.platter.frontends.http.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/** An array with a daemon in this JVM, on a free port of loopback. */
final class Served implements AutoCloseable {
    static final DaemonOptions DEFAULTS = new DaemonOptions(4L << 30, 0, 99, 1000, true, 1);

    final Path directory;
    final Plugins plugins;
    final Daemon daemon;
    final HttpServer server;
    final HttpClient http = HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .proxy(HttpClient.Builder.NO_PROXY)
            .build();

    Served(Path directory, DaemonOptions options) throws IOException {
        this(directory, options, Exposure.USUAL);
    }

    Served(Path directory, DaemonOptions options, Cors cors) throws IOException {
        this(directory, options, new Exposure(false, false, Optional.empty(), cors));
    }

    Served(Path directory, DaemonOptions options, Exposure exposure) throws IOException {
        this.directory = directory;

        plugins = Plugins.load(List.of(
                Path.of(System.getProperty("platter.home"), "plugins"),
                Files.createDirectories(directory.resolve("plugins"))));
        daemon =
                Daemon.open(directory, new OpenOptions(() -> Engine.THREADS, () -> plugins, null, 1, _ -> {}), options);
        server = new HttpServer(daemon, new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), exposure, 1000);
    }

    static Path array(Path folder, String options) {
        Path array = folder.resolve("array");
        platter("array create", array, options).succeeds();
        return array;
    }

    /** Waits for something that another thread brings about. */
    static void eventually(BooleanSupplier condition) {
        for (int attempt = 0; !condition.getAsBoolean(); attempt++) {
            assertThat(attempt).as("attempts to see the condition hold").isLessThan(1500);
            LockSupport.parkNanos(20_000_000);
        }
    }

    String authorization() {
        return "Bearer " + new DaemonFiles(directory).token().orElseThrow();
    }

    /** Headers come in pairs of name and value. */
    HttpResponse<byte[]> send(String method, String route, byte[] body, String... headers) {
        HttpRequest.Builder request = HttpRequest.newBuilder(URI.create(server.url() + route))
                .method(method, HttpRequest.BodyPublishers.ofByteArray(body));
        for (int index = 0; index < headers.length; index += 2) {
            request.header(headers[index], headers[index + 1]);
        }
        return http.sendAsync(request.build(), HttpResponse.BodyHandlers.ofByteArray())
                .join();
    }

    HttpResponse<byte[]> get(String route, String... headers) {
        return send("GET", route, new byte[0], headers);
    }

    HttpResponse<byte[]> put(String route, byte[] body) {
        return send("PUT", route, body, "Authorization", authorization());
    }

    /** A client that has sent these lines, and reads nothing. */
    Socket stalled(String... lines) throws IOException {
        Socket socket = new Socket();
        socket.setReceiveBufferSize(4096);
        socket.connect(new InetSocketAddress(
                InetAddress.getLoopbackAddress(), server.url().getPort()));
        socket.getOutputStream().write((String.join("\r\n", lines) + "\r\nHost: localhost\r\n\r\n").getBytes(UTF_8));
        return socket;
    }

    long figure(String pointer) {
        return status().at(pointer).asLong();
    }

    JsonNode status() {
        return RecordJson.of(daemon.store().status(false));
    }

    @Override
    public void close() {
        try (daemon;
                server) {
            http.shutdownNow();
        }
    }
}
