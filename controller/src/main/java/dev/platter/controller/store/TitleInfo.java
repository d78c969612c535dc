package dev.platter.controller.store;

import java.time.Instant;

/**
 * A stored title.
 *
 * @param bytesPerSecond the rate that it plays at, or 0
 * @param id never given to another title of this array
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
        long id) {}
