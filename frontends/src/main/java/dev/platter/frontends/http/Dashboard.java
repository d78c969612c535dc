package dev.platter.frontends.http;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The dashboard's own files. It loads nothing from anywhere else. */
final class Dashboard {
    private static final String UPLOT = "/META-INF/resources/webjars/uplot/1.6.30/dist/uPlot.";
    private static final Map<String, String> RESOURCES = Map.of(
            "/",
            "dashboard.html",
            "/dashboard.js",
            "dashboard.js",
            "/dashboard.css",
            "dashboard.css",
            "/uplot.js",
            UPLOT + "iife.min.js",
            "/uplot.css",
            UPLOT + "min.css");

    private Dashboard() {}

    static void handle(Exchange exchange, Exposure exposure) throws IOException {
        String resource = RESOURCES.get(exchange.rawPath());
        if (resource == null) {
            throw new HttpProblem(404, "There is no such route; titles are under /titles/.");
        }
        exchange.allow("GET");

        exchange.set(
                "Content-Security-Policy",
                "default-src 'none'; script-src " + scriptSources(exchange, exposure)
                        + "; style-src 'self'; connect-src 'self'; media-src 'self'; img-src data:; frame-ancestors 'none'; base-uri 'none'; form-action 'none'");
        try (InputStream in = requireNonNull(Dashboard.class.getResourceAsStream(resource), resource)) {
            exchange.send(ContentTypes.of(resource) + "; charset=utf-8", in.readAllBytes());
        }
    }

    /** Scripts are allowed by path, since an uploaded title has the same origin. A policy cannot name an IPv6 address. */
    private static String scriptSources(Exchange exchange, Exposure exposure) {
        String host = exchange.header("Host").orElse("");
        Stream<String> direct =
                exposure.publicUrl().isPresent() && (exchange.isProxied() || exposure.isPublicHost(host))
                        ? Stream.empty()
                        : Stream.of(host + "/");
        return Stream.concat(exposure.publicUrl().map(URI::toString).stream(), direct)
                .map(base -> base.matches("(?i)(https?://)?[\\w.-]+(:\\d+)?/[\\w.~/-]*")
                        ? base + "dashboard.js " + base + "uplot.js"
                        : "'self'")
                .collect(Collectors.joining(" "));
    }
}
