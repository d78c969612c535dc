package dev.platter.controller.store;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.platter.devices.UserText;
import dev.platter.devices.WrongCallException;
import dev.platter.devices.json.Json;
import dev.platter.devices.json.JsonObject;
import java.math.BigDecimal;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** How much titles are expected to be read, by name, in any one unit. It may name titles that are still to come. */
public record Forecast(Map<String, Double> demands) {
    public static final int MAX_TITLES = 20_000;
    public static final double MAX_DEMAND = 1e15;

    private static final String FIELD = "forecast";

    public Forecast {
        demands = Collections.unmodifiableMap(new TreeMap<>(demands));
    }

    /** Refuses a number that is no demand. */
    public static double checkDemand(double demand) {
        if (!(demand >= 0 && demand <= MAX_DEMAND)) {
            throw new WrongCallException("A demand must be a number from 0 to 1e15, not " + demand + ".");
        }
        return Math.abs(demand);
    }

    public static double parseDemand(String text) {
        try {
            return checkDemand(new BigDecimal(text.strip()).doubleValue());
        } catch (NumberFormatException e) {
            throw new WrongCallException(
                    "A demand must be a number such as 2.5, not '" + UserText.excerpt(text) + "'.", e);
        }
    }

    /** From the field that {@link #toJson} writes. */
    public static Forecast fromJson(JsonObject json) {
        return fromJson(json, MAX_TITLES);
    }

    public static Forecast fromJson(JsonObject json, int maxTitles) {
        Map<String, Double> demands = new HashMap<>();
        for (JsonObject row : json.objects(FIELD, 0, maxTitles)) {
            if (demands.put(row.text("title"), row.number("demand", 0, MAX_DEMAND)) != null) {
                throw row.invalid("title", "is named twice");
            }
        }
        return new Forecast(demands);
    }

    public Optional<Double> demandOf(String title) {
        return Optional.ofNullable(demands.get(title));
    }

    /** The part that names none of these titles. */
    public Forecast without(Collection<String> titles) {
        Map<String, Double> rest = new HashMap<>(demands);
        titles.forEach(rest::remove);
        return new Forecast(rest);
    }

    public ObjectNode toJson() {
        ObjectNode json = Json.object();
        ArrayNode rows = json.putArray(FIELD);
        demands.forEach((title, demand) -> rows.addObject().put("title", title).put("demand", demand));
        return json;
    }
}
