package dev.platter.controller.array;

import dev.platter.api.Retrieval;
import dev.platter.controller.catalog.Catalog;
import dev.platter.controller.catalog.Changes;
import dev.platter.controller.namespace.TitleTable;
import dev.platter.controller.plugin.Choice;
import dev.platter.controller.plugin.Defaults;
import dev.platter.controller.plugin.Plugins;
import dev.platter.controller.store.Forecast;
import dev.platter.devices.PlatterException;
import dev.platter.devices.WrongCallException;
import dev.platter.devices.json.Json;
import dev.platter.devices.json.JsonObject;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** An array's own strategies and forecast, and the rule that its retrieval must be able to serve all its titles. */
public final class ArraySettings {
    private static final String FORECAST = "forecast";

    private final Catalog catalog;
    private @Nullable Forecast forecast;

    public ArraySettings(Catalog catalog) {
        this.catalog = catalog;
    }

    public String placement() {
        return catalog.setting("placement").orElse(Defaults.PLACEMENT);
    }

    public String retrieval() {
        return catalog.setting("retrieval").orElse(Defaults.RETRIEVAL);
    }

    /** The given placement, or else the array's own, which one of the plugins must still offer. */
    public String placement(@Nullable String given, Plugins plugins) {
        return given != null ? given : offered("placement", placement(), plugins::placement);
    }

    /** The same for the retrieval. */
    public String retrieval(@Nullable String given, Plugins plugins) {
        return given != null ? given : offered("retrieval", retrieval(), plugins::retrieval);
    }

    /** The array's own retrieval, unless no plugin offers it any more. */
    public Optional<Choice<Retrieval>> offeredRetrieval(Plugins plugins) {
        try {
            return Optional.of(plugins.retrieval(retrieval()));
        } catch (PlatterException _) {
            return Optional.empty();
        }
    }

    public void requireSupport(Choice<Retrieval> retrieval) {
        new TitleTable(catalog).kinds().forEach(kind -> retrieval.requireSupport(kind.layout(), kind.placement()));
    }

    public void remember(Choice<?> choice, Changes changes) {
        changes.runDurably(writer -> writer.setSetting(choice.kind(), choice.text()));
    }

    /** The one that the array was last given. */
    public synchronized Forecast forecast() {
        if (forecast == null) {
            forecast = catalog.setting(FORECAST)
                    .map(text ->
                            Forecast.fromJson(JsonObject.parse(text, "The forecast in the catalog"), Integer.MAX_VALUE))
                    .orElseGet(() -> new Forecast(Map.of()));
        }
        return forecast;
    }

    /** Keeps it for the titles that are put from now on. */
    public void remember(Forecast next, Changes changes) {
        String text = Json.compact(next.toJson());
        changes.runDurably(writer -> writer.setSetting(FORECAST, text));
        synchronized (this) {
            forecast = null;
        }
    }

    private static String offered(String kind, String text, Function<String, Choice<?>> lookUp) {
        try {
            return lookUp.apply(text).text();
        } catch (WrongCallException e) {
            throw new PlatterException(
                    "The array is set to the " + kind + " '" + text
                            + "', which no plugin offers any more; put its JAR back, or choose another with 'platter strategy use'.",
                    e);
        }
    }
}
