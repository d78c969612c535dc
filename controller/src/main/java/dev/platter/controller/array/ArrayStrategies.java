package dev.platter.controller.array;

import dev.platter.api.Retrieval;
import dev.platter.controller.catalog.Catalog;
import dev.platter.controller.plugin.Choice;
import dev.platter.controller.plugin.Defaults;

/** An array's own default strategies, and the rule that its retrieval must be able to serve all its titles. */
public record ArrayStrategies(Catalog catalog) {
    public String placement() {
        return catalog.setting("placement").orElse(Defaults.PLACEMENT);
    }

    public String retrieval() {
        return catalog.setting("retrieval").orElse(Defaults.RETRIEVAL);
    }

    public void requireSupport(Choice<Retrieval> retrieval) {
        catalog.titles().all().forEach(title -> retrieval.requireSupport(title.layout(), title.placement()));
    }

    public void remember(Choice<?> choice) {
        catalog.setSetting(choice.kind(), choice.text());
    }
}
