package dev.platter.controller.store;

import java.time.Instant;
import java.util.Optional;

/**
 * A stored title.
 *
 * @param bytesPerSecond the rate that it plays at, or 0
 * @param id never given to another title of this array
 * @param modifiedAt its file's own time, if that was given
 */
public record TitleInfo(
        String name,
        long sizeBytes,
        long blocks,
        long bytesPerSecond,
        String placement,
        double demand,
        int copies,
        boolean survivesDiskLoss,
        Instant storedAt,
        long id,
        int blockBytes,
        Optional<Instant> modifiedAt,
        Optional<String> contentType) {}
