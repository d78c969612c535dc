package dev.platter.controller.http;

import com.fasterxml.jackson.databind.JsonNode;
import dev.platter.controller.array.ArrayJson;
import dev.platter.controller.demand.Forecast;
import dev.platter.controller.plugin.Choice;
import dev.platter.controller.repair.Reapportion;
import dev.platter.controller.repair.Task;
import dev.platter.controller.serve.Daemon;
import dev.platter.devices.PlatterException;
import dev.platter.devices.WrongCallException;
import dev.platter.devices.json.Json;
import dev.platter.devices.json.JsonObject;
import java.io.IOException;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.function.Supplier;

/** The JSON routes under {@code /api/}. None takes code, and none writes to a device that lacks the array's label. */
record ApiRoutes(Daemon daemon) {
    static final String PREFIX = "/api/";

    private static final double MAX_SHADOW_SECONDS = 86_400;
    private static final int MAX_FORECAST_BYTES = 12 << 20;

    void handle(Exchange exchange) throws IOException {
        switch (exchange.rawPath().substring(PREFIX.length())) {
            case "status" -> read(exchange, daemon::status);
            case "periods" -> read(exchange, daemon::recentPeriods);
            case "strategies" -> read(exchange, daemon.strategies()::list);
            case "titles" ->
                read(
                        exchange,
                        () -> ArrayJson.titles(
                                daemon.array().catalog().titles().all(),
                                daemon.array().blockBytes()));
            case "strategy" -> {
                exchange.allow("POST", "PUT");
                JsonObject body = exchange.jsonBody();
                Choice<?> choice =
                        daemon.strategies().use(strategy(body), flag(body, "placement"), flag(body, "force"));
                exchange.send(Json.object().put("kind", choice.kind()).put("strategy", choice.text()));
            }
            case "shadow" -> {
                exchange.allow("POST", "PUT");
                JsonObject body = exchange.jsonBody();
                double seconds = Exchange.asWrongCall(() -> body.number("seconds", 0.001, MAX_SHADOW_SECONDS));
                daemon.strategies().shadow(strategy(body), Duration.ofMillis(Math.round(1e3 * seconds)));
                exchange.status(202).send(daemon.status().path("shadow"));
            }
            case "task" -> task(exchange);
            case "demand" ->
                read(exchange, () -> daemon.upkeep().demand().forecast().toJson());
            case "forecast" -> {
                exchange.allow("POST", "PUT");
                Forecast forecast = forecast(exchange.jsonBody(MAX_FORECAST_BYTES));
                forecast.rememberIn(daemon.array().catalog());
                exchange.send(Json.object().put("titles", forecast.demands().size()));
            }
            case "disks" -> {
                exchange.allow("POST");
                JsonObject body = exchange.jsonBody();
                adopt(Exchange.asWrongCall(() -> body.text("path")));
                exchange.send(daemon.status());
            }
            default -> throw new HttpProblem(404, "There is no such route; /api/status is one.");
        }
    }

    private void adopt(String path) {
        try {
            daemon.adopt(Path.of(path));
        } catch (InvalidPathException e) {
            throw new WrongCallException("The path is not valid: " + e.getReason() + ".", e);
        } catch (PlatterException e) {
            throw new HttpProblem(409, String.valueOf(e.getMessage()));
        }
    }

    private void task(Exchange exchange) throws IOException {
        exchange.allow("GET", "POST");
        if (exchange.isRead()) {
            exchange.send(daemon.upkeep().report());
            return;
        }
        JsonObject body = exchange.jsonBody(MAX_FORECAST_BYTES);
        String name = Exchange.asWrongCall(() -> body.text("task"));
        Task task = Arrays.stream(Task.values())
                .filter(each -> each.toString().equals(name))
                .findFirst()
                .orElseThrow(() ->
                        new WrongCallException("The task must be one of " + Arrays.toString(Task.values()) + "."));
        if (task == Task.REBALANCE && (body.has("forecast") || flag(body, "observed"))) {
            int maxNewCopies = body.has("newCopies")
                    ? Exchange.asWrongCall(() -> (int) body.integer("newCopies", 0, Reapportion.NO_LIMIT))
                    : Reapportion.NO_LIMIT;
            Forecast forecast = body.has("forecast")
                    ? forecast(body)
                    : daemon.upkeep().demand().forecast();
            Reapportion work = new Reapportion(forecast, maxNewCopies, flag(body, "dryRun"));
            try {
                work.check(daemon.array());
            } catch (PlatterException e) {
                throw new HttpProblem(409, String.valueOf(e.getMessage()));
            }
            exchange.status(202).send(daemon.upkeep().start(work));
            return;
        }
        if (flag(body, "dryRun")) {
            throw new WrongCallException("Only a rebalance with a forecast, or the observed demand, has a dry run.");
        }
        exchange.status(202)
                .send(daemon.upkeep()
                        .start(task, task == Task.REMOVE ? Exchange.asWrongCall(() -> body.label("disk")) : ""));
    }

    private static void read(Exchange exchange, Supplier<JsonNode> json) throws IOException {
        exchange.allow("GET");
        exchange.send(json.get());
    }

    private static Forecast forecast(JsonObject body) {
        return Exchange.asWrongCall(() -> Forecast.fromJson(body));
    }

    private static String strategy(JsonObject body) {
        return Exchange.asWrongCall(() -> body.text("strategy"));
    }

    private static boolean flag(JsonObject body, String name) {
        return body.has(name) && Exchange.asWrongCall(() -> body.flag(name));
    }
}
