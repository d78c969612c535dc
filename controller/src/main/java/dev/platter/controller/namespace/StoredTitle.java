package dev.platter.controller.namespace;

import dev.platter.api.Layout;
import dev.platter.api.Title;
import dev.platter.controller.content.Content;
import dev.platter.controller.store.TitleInfo;
import java.time.Instant;

/**
 * A name, its attributes, and the content that it points to.
 *
 * @param bytesPerSecond the rate that it plays at, or 0 if it has none
 * @param demand how much it is expected to be read, relative to others
 * @param placement the strategy that placed it, with its options; reading does not need it
 */
public record StoredTitle(
        long id,
        String name,
        long sizeBytes,
        long bytesPerSecond,
        double demand,
        Instant storedAt,
        String placement,
        Layout layout) {
    public Content content() {
        return new Content(id, sizeBytes, layout);
    }

    public long blockCount(int blockBytes) {
        return content().blockCount(blockBytes);
    }

    public int slotBytes(int blockBytes) {
        return content().slotBytes(blockBytes);
    }

    public TitleInfo info(int blockBytes) {
        return new TitleInfo(
                name,
                sizeBytes,
                blockCount(blockBytes),
                bytesPerSecond,
                placement,
                demand,
                layout.need() == 1 ? layout.minFragments() : 1,
                layout.minFragments() > layout.need(),
                storedAt,
                id);
    }

    public Title asTitle() {
        return new Title(id, name, sizeBytes, demand);
    }

    public StoredTitle withSize(long bytes) {
        return new StoredTitle(id, name, bytes, bytesPerSecond, demand, storedAt, placement, layout);
    }

    public StoredTitle withDemand(double other) {
        return new StoredTitle(id, name, sizeBytes, bytesPerSecond, other, storedAt, placement, layout);
    }

    public StoredTitle withLayout(Layout other) {
        return new StoredTitle(id, name, sizeBytes, bytesPerSecond, demand, storedAt, placement, other);
    }
}
