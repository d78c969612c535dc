package dev.platter.controller.array;

import dev.platter.api.Retrieval;
import dev.platter.controller.catalog.Catalog;
import dev.platter.controller.plugin.Choice;
import dev.platter.controller.plugin.Defaults;
import dev.platter.controller.plugin.Plugins;
import dev.platter.devices.PlatterException;
import dev.platter.devices.WrongCallException;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** An array's own default strategies, and the rule that its retrieval must be able to serve all its titles. */
public record ArrayStrategies(Catalog catalog) {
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

    public void requireSupport(Choice<Retrieval> retrieval) {
        catalog.titles().all().forEach(title -> retrieval.requireSupport(title.layout(), title.placement()));
    }

    public void remember(Choice<?> choice) {
        catalog.setSetting(choice.kind(), choice.text());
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
