package dev.platter.controller.store;

import dev.platter.devices.json.RecordJson;
import java.util.List;
import java.util.Optional;

/** The loaded strategies by name, and a sentence for each JAR that was left out. */
public record StrategyList(List<Entry> placements, List<Entry> retrievals, List<String> refusedPlugins) {
    /**
     * One strategy. The optional parts are a retrieval's.
     *
     * @param refusal why it cannot serve one of the array's titles
     */
    public record Entry(
            String name,
            String summary,
            String plugin,
            List<OptionInfo> options,
            Optional<List<String>> schemes,
            Optional<String> pattern,
            Optional<String> refusal) {}

    /** One of a strategy's options. */
    public record OptionInfo(
            String name, @RecordJson.Named("default") String defaultValue, String allowed, String description) {}
}
