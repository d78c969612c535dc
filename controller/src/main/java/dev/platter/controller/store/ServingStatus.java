package dev.platter.controller.store;

import dev.platter.devices.json.RecordJson;
import java.util.List;
import java.util.Optional;

/** What a daemon is doing, and has done since it started. */
public record ServingStatus(
        String retrieval,
        Optional<SetAside> setAside,
        long swaps,
        long fallbacks,
        Optional<ShadowReport> shadow,
        String placement,
        List<String> refusedPlugins,
        long periods,
        long blocksRead,
        long badReads,
        long hiccups,
        List<Long> readsByZone,
        Streams streams,
        long refusals,
        double periodLimitMs,
        long bufferBytes,
        long memoryBytes,
        long cacheHits,
        long fragmentsRepaired,
        FailedUpload failedUpload,
        LatestTask task) {
    /** A retrieval that kept failing, and that the fallback now stands in for. */
    public record SetAside(String retrieval, String reason) {}

    /** How many streams are open. */
    public record Streams(int guaranteed, int bestEffort) {}

    /** Why the last upload failed, if it did. A client that is still sending may never see its own answer. */
    public record FailedUpload(Optional<String> name, Optional<String> error) {
        public static final FailedUpload NONE = new FailedUpload(Optional.empty(), Optional.empty());
    }

    /** Empty until a task has been started. */
    public record LatestTask(@RecordJson.Inline Optional<TaskReport> report) {}
}
