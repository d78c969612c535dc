package dev.platter.controller.store;

import java.time.Instant;
import java.util.Optional;

/**
 * A stored title.
 *
 * @param bytesPerSecond the rate that it plays at, or 0
 * @param survivesDiskLoss whether it could still be read if one more disk failed now
 * @param id never given to another title of this array
 * @param modifiedAt its file's own time, if that was given
 * @param firstId the id that it was put under, which stays when a conversion gives it another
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
        Optional<String> contentType,
        long blocksAtRisk,
        long blocksLost,
        long firstId) {
    public TitleInfo withCondition(boolean survives, long atRisk, long lost) {
        return new TitleInfo(
                name,
                sizeBytes,
                blocks,
                bytesPerSecond,
                placement,
                demand,
                copies,
                survives,
                storedAt,
                id,
                blockBytes,
                modifiedAt,
                contentType,
                atRisk,
                lost,
                firstId);
    }
}
