package dev.platter.controller.disks;

import dev.platter.controller.catalog.Catalog;
import dev.platter.controller.catalog.Changes;
import dev.platter.controller.loop.DriveCondition;
import dev.platter.controller.loop.ErrorCounts;
import dev.platter.controller.store.DiskErrors;
import dev.platter.devices.json.Json;
import dev.platter.devices.json.RecordJson;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;

/** What is remembered of each disk from one run to the next: its errors, whether its writes failed, and which drive it is. */
public final class DiskRecords {
    /** One disk's, as it is kept among the catalog's settings. */
    public record Kept(
            DiskErrors errors,
            boolean failsWrites,
            Optional<String> model,
            Optional<String> serial,
            Optional<Long> scrubbedErrors) {
        static final Kept NOTHING =
                new Kept(DiskErrors.NONE, false, Optional.empty(), Optional.empty(), Optional.empty());
    }

    private final Catalog catalog;
    private final Map<UUID, Kept> saved = new ConcurrentHashMap<>();
    private final Map<UUID, ErrorCounts> counts = new ConcurrentHashMap<>();

    DiskRecords(Catalog catalog) {
        this.catalog = catalog;
    }

    Kept of(UUID disk) {
        return saved.computeIfAbsent(
                disk,
                _ -> catalog.setting(keyOf(disk)).flatMap(DiskRecords::parse).orElse(Kept.NOTHING));
    }

    ErrorCounts countsOf(UUID disk) {
        return counts.computeIfAbsent(disk, _ -> {
            ErrorCounts earlier = new ErrorCounts(disk.toString(), of(disk).errors());
            of(disk).scrubbedErrors().ifPresent(earlier::setScrubbedErrors);
            return earlier;
        });
    }

    /** Writes those that have changed. One thread calls it at a time. */
    void save(List<Member> members, Changes changes) {
        Map<UUID, Kept> changed = new LinkedHashMap<>();
        for (Member member : members) {
            UUID id = member.entry().id();
            DriveCondition condition = member.drive().condition();
            boolean failsWrites = condition.areWritesForbidden() ? of(id).failsWrites() : !condition.takesWrites();
            Kept now = new Kept(
                    countsOf(id).get(),
                    failsWrites,
                    member.name().model(),
                    member.name().serial(),
                    Optional.of(countsOf(id).scrubbedErrors()).filter(errors -> errors > 0));
            if (!now.equals(of(id))) {
                changed.put(id, now);
            }
        }
        if (!changed.isEmpty()) {
            changes.runLazily(writer ->
                    changed.forEach((id, kept) -> writer.setSetting(keyOf(id), Json.compact(RecordJson.of(kept)))));
            saved.putAll(changed);
        }
    }

    private static String keyOf(UUID disk) {
        return "disk " + disk;
    }

    /** Counts that cannot be read are no reason to refuse an array. */
    private static Optional<Kept> parse(String text) {
        try {
            return Optional.of(RecordJson.read(Json.parse(text), Kept.class));
        } catch (IOException _) {
            return Optional.empty();
        }
    }
}
