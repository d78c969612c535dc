package dev.platter.frontends.http;

import dev.platter.controller.store.BusyException;
import dev.platter.controller.store.local.Daemon;
import dev.platter.devices.PlatterException;
import dev.platter.devices.UserText;
import dev.platter.devices.io.ListeningSocket;
import dev.platter.devices.json.Json;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.util.Locale;
import java.util.Objects;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.eclipse.jetty.http.UriCompliance;
import org.eclipse.jetty.io.Content;
import org.eclipse.jetty.server.Handler;
import org.eclipse.jetty.server.HttpConfiguration;
import org.eclipse.jetty.server.HttpConnectionFactory;
import org.eclipse.jetty.server.NetworkConnectionLimit;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.server.ServerConnector;
import org.eclipse.jetty.server.handler.ErrorHandler;
import org.eclipse.jetty.util.Callback;
import org.eclipse.jetty.util.thread.QueuedThreadPool;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Jetty in front of a daemon. Each request has a virtual thread, so a slow client holds no real one. */
public final class HttpServer implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(HttpServer.class);
    private static final int MAX_HEADER_BYTES = 8 << 10;
    private static final int MAX_UNSENT_BYTES = 256 << 10;
    private static final long IDLE_MILLIS = 30_000;
    private static final long PAUSE_MILLIS = 600_000;
    private static final int RETRY_AFTER_SECONDS = 5;

    /** Connections past the limit are let in, up to this many, only to be told so. */
    private static final int REFUSAL_CONNECTIONS = 256;

    private final Daemon daemon;
    private final Metrics metrics;
    private final DaemonFiles files;
    private final Gate gate;
    private final Exposure exposure;
    private final ProxyWatch proxies;
    private final CutAnswers cutAnswers = new CutAnswers();
    private final int maxConnections;
    private final ExecutorService requests = Executors.newVirtualThreadPerTaskExecutor();
    private final Server server;
    private final ServerConnector connector;
    private final URI url;

    /** Starts listening, and tells the array's commands where. */
    public HttpServer(Daemon daemon, InetSocketAddress address, Exposure exposure, int maxConnections) {
        this.exposure = exposure;
        this.daemon = daemon;
        this.maxConnections = maxConnections;
        metrics = new Metrics(daemon);
        files = new DaemonFiles(daemon.directory());
        gate = new Gate(files.ensureToken(), address.getAddress().isLoopbackAddress(), exposure);
        proxies = new ProxyWatch(exposure, gate.loopback());
        QueuedThreadPool threads = new QueuedThreadPool(16, 2);
        threads.setDaemon(true);
        server = new Server(threads);
        HttpConfiguration http = new HttpConfiguration();
        http.setSendServerVersion(false);
        http.setRequestHeaderSize(MAX_HEADER_BYTES);
        // Jetty would keep a table of header lines for each connection.
        http.setHeaderCacheSize(0);
        http.setIdleTimeout(PAUSE_MILLIS);
        // Routes match the raw path and no name reaches a file system, so no spelling of a path is ambiguous here.
        http.setUriCompliance(UriCompliance.UNSAFE);
        connector = new ServerConnector(server, 1, 1, new HttpConnectionFactory(http));
        connector.setHost(address.getAddress().getHostAddress());
        connector.setPort(address.getPort());
        connector.setAcceptQueueSize(1024);
        connector.setIdleTimeout(IDLE_MILLIS);
        server.addConnector(connector);
        server.addBean(new NetworkConnectionLimit(maxConnections + REFUSAL_CONNECTIONS, server));
        server.setErrorHandler(HttpServer::refuseMalformed);
        server.setHandler(new Handler.Abstract.NonBlocking() {
            @Override
            public boolean handle(Request request, Response response, Callback callback) {
                requests.execute(() -> serve(new Exchange(request, response), callback));
                return true;
            }
        });
        try {
            connector.open();
            if (!ListeningSocket.limitUnsentBytes(connector.getLocalPort(), MAX_UNSENT_BYTES)) {
                LOG.warn(
                        "Unsent bytes cannot be limited here, so each paused client may hold megabytes of the kernel's memory");
            }
            server.start();
            InetAddress host =
                    address.getAddress().isAnyLocalAddress() ? InetAddress.getLoopbackAddress() : address.getAddress();
            url = new URI("http", null, host.getHostAddress(), connector.getLocalPort(), "/", null, null);
            files.announce(url);
        } catch (Exception e) {
            close();
            throw new PlatterException(
                    "Cannot listen on " + address.getHostString() + ":" + address.getPort() + ": "
                            + String.valueOf(Objects.requireNonNullElse(e.getCause(), e)
                                            .getMessage())
                                    .toLowerCase(Locale.ROOT)
                            + "; choose another address with --listen.",
                    e);
        }
    }

    public URI url() {
        return url;
    }

    /** Cuts the connections, and waits for their requests to tidy up. An unfinished upload is dropped. */
    @Override
    public void close() {
        files.withdraw();
        try {
            server.stop();
            requests.shutdown();
            if (!requests.awaitTermination(5, TimeUnit.SECONDS)) {
                LOG.warn("Some requests are still waiting for a disk");
            }
        } catch (Exception e) {
            throw new PlatterException("The server did not stop cleanly: " + e.getMessage() + ".", e);
        }
    }

    private void serve(Exchange exchange, Callback callback) {
        try {
            try {
                route(exchange);
            } catch (RuntimeException e) {
                refuse(exchange, e);
            }
            exchange.body().discardRest();
            callback.succeeded();
        } catch (IOException | RuntimeException | Error e) {
            LOG.debug("A request ended early", e);
            callback.failed(new Request.Handler.AbortException(e));
        }
    }

    private void route(Exchange exchange) throws IOException {
        exchange.set("X-Content-Type-Options", "nosniff");
        if (connector.getConnectedEndPoints().size() > maxConnections) {
            exchange.set("Connection", "close");
            throw new BusyException(
                    "The daemon is at its limit of " + maxConnections + " connections; try again later.");
        }
        String path = exchange.rawPath();
        if (path.startsWith(TitleRoutes.PREFIX) && exposure.cors().answers(exchange)) {
            return;
        }
        proxies.note(exchange);
        gate.check(exchange);
        if (path.startsWith(TitleRoutes.PREFIX)) {
            new TitleRoutes(daemon).handle(exchange);
        } else if (path.startsWith(ApiRoutes.PREFIX)) {
            new ApiRoutes(daemon, cutAnswers).handle(exchange);
        } else if (path.equals("/metrics")) {
            exchange.allow("GET");
            exchange.send(Metrics.CONTENT_TYPE, metrics.scrape());
        } else {
            Dashboard.handle(exchange, exposure);
        }
    }

    /** Jetty refuses these before any route sees them, and then ends the connection. */
    private static boolean refuseMalformed(Request request, Response response, Callback callback) {
        response.getHeaders().put("Connection", "close").put("Content-Type", "application/json");
        String message = "The request is not valid: " + request.getAttribute(ErrorHandler.ERROR_MESSAGE) + ".";
        Content.Sink.write(response, true, Json.compact(Json.object().put("error", message)) + "\n", callback);
        return true;
    }

    /** Once a body has begun, cutting the connection is the only way left to say that it is not whole. */
    private void refuse(Exchange exchange, RuntimeException failure) throws IOException {
        int status = HttpProblem.statusOf(failure);
        String message = failure instanceof PlatterException
                ? String.valueOf(failure.getMessage())
                : "Unexpected " + failure + ".";
        if (status == 500) {
            LOG.warn("{}", UserText.printable(message));
        }
        if (exchange.response().isCommitted()) {
            cutAnswers.note(exchange, message);
            throw failure;
        }
        Stream.of("ETag", "Last-Modified", status == 416 ? "Accept-Ranges" : "Content-Range")
                .forEach(exchange.response().getHeaders()::remove);
        if (status == 503) {
            exchange.set("Retry-After", RETRY_AFTER_SECONDS);
        }
        exchange.status(status).send(Json.object().put("error", message));
    }
}
