package dev.platter.controller.store;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.platter.devices.WrongCallException;
import dev.platter.devices.json.Json;
import dev.platter.devices.json.JsonObject;
import java.util.List;
import java.util.Optional;

/**
 * Some of an array's titles: those with these names or else those with this prefix, as far as their demand is in the range.
 *
 * @param prefix the empty text for all titles
 */
public record TitleSelection(
        List<String> names, Optional<String> prefix, Optional<Double> demandAtLeast, Optional<Double> demandBelow) {
    public static final int MAX_NAMES = 10_000;

    public TitleSelection {
        names = List.copyOf(names);
        if (names.isEmpty() == prefix.isEmpty()) {
            throw new WrongCallException("Give either the titles' names or a prefix, which is empty for all titles.");
        }
        if (names.size() > MAX_NAMES) {
            throw new WrongCallException("At most " + MAX_NAMES + " titles can be named; give a prefix instead.");
        }
        demandAtLeast = demandAtLeast.map(Forecast::checkDemand);
        demandBelow = demandBelow.map(Forecast::checkDemand);
        if (demandAtLeast.orElse(0.0) >= demandBelow.orElse(Double.POSITIVE_INFINITY)) {
            throw new WrongCallException("No demand is at least " + demandAtLeast.orElse(0.0) + " and below "
                    + demandBelow.orElseThrow() + "; widen the range.");
        }
    }

    /** From the fields that {@link #toJson} writes. */
    public static TitleSelection fromJson(JsonObject json) {
        return new TitleSelection(
                json.has("titles") ? json.texts("titles", MAX_NAMES) : List.of(),
                Optional.of("prefix").filter(json::has).map(json::text),
                demandIn(json, "demandAtLeast"),
                demandIn(json, "demandBelow"));
    }

    public boolean admitsDemand(double demand) {
        return demand >= demandAtLeast.orElse(0.0) && demand < demandBelow.orElse(Double.POSITIVE_INFINITY);
    }

    public ObjectNode toJson() {
        ObjectNode json = Json.object();
        names.forEach(json.putArray("titles")::add);
        prefix.ifPresent(text -> json.put("prefix", text));
        demandAtLeast.ifPresent(demand -> json.put("demandAtLeast", demand));
        demandBelow.ifPresent(demand -> json.put("demandBelow", demand));
        return json;
    }

    private static Optional<Double> demandIn(JsonObject json, String field) {
        return json.has(field) ? Optional.of(json.number(field, 0, Forecast.MAX_DEMAND)) : Optional.empty();
    }
}
