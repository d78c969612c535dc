package dev.platter.frontends.http;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.util.Map;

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

    static void handle(Exchange exchange) throws IOException {
        String resource = RESOURCES.get(exchange.rawPath());
        if (resource == null) {
            throw new HttpProblem(404, "There is no such route; titles are under /titles/.");
        }
        exchange.allow("GET");
        // Scripts are allowed by path, since an uploaded title has the same origin.
        String origin = exchange.header("Host")
                .filter(host -> host.matches("[\\w.-]+(:\\d+)?"))
                .map(host -> host + "/dashboard.js " + host + "/uplot.js")
                .orElse("'self'");
        exchange.set(
                "Content-Security-Policy",
                "default-src 'none'; script-src " + origin
                        + "; style-src 'self'; connect-src 'self'; media-src 'self'; img-src data:; frame-ancestors 'none'; base-uri 'none'; form-action 'none'");
        try (InputStream in = requireNonNull(Dashboard.class.getResourceAsStream(resource), resource)) {
            exchange.send(ContentTypes.of(resource) + "; charset=utf-8", in.readAllBytes());
        }
    }
}
