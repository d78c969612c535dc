package dev.platter.controller.content;

import dev.platter.controller.catalog.Catalog;
import dev.platter.controller.catalog.Database;
import dev.platter.controller.coding.PieceSums;
import dev.platter.controller.coding.StoredBlock;
import dev.platter.devices.label.Format;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/** The catalog's checksums by piece. A catalog of format 1 has none. */
public final class PieceSumTable {
    private final Database database;
    private final boolean exists;

    public PieceSumTable(Catalog catalog) {
        this.database = catalog.database();
        this.exists = catalog.format() != Format.ONE;
    }

    /** Adds the lists that the block has and the catalog lacks. */
    public void add(StoredBlock block) {
        block.sums().lists().forEach((fragment, sums) -> add(block.title(), block.index(), fragment, sums));
    }

    /** Empty if the fragment has none. */
    public ByteBuffer of(FragmentEntry entry) {
        Optional<byte[]> sums = exists
                ? database.first(
                        "SELECT sums FROM piece_sums WHERE title = ? AND block = ? AND fragment IN (?, ?)",
                        row -> row.getBytes(1),
                        entry.title(),
                        entry.block(),
                        PieceSums.ALL_REPLICAS,
                        entry.slot().fragment())
                : Optional.empty();
        return ByteBuffer.wrap(sums.orElseGet(() -> new byte[0]));
    }

    void add(long contentId, long block, int fragment, byte[] sums) {
        database.update("INSERT OR IGNORE INTO piece_sums VALUES (?, ?, ?, ?)", contentId, block, fragment, sums);
    }

    /** Those of the blocks from {@code first} up to {@code end} that have any. */
    Map<Long, PieceSums> ofBlocks(Content content, long first, long end) {
        Map<Long, Map<Integer, ByteBuffer>> lists = new HashMap<>();
        if (content.pieceBytes() > 0) {
            var _ = database.list(
                    "SELECT block, fragment, sums FROM piece_sums WHERE title = ? AND block >= ? AND block < ?",
                    row -> lists.computeIfAbsent(row.getLong(1), _ -> new HashMap<>())
                                    .putIfAbsent(row.getInt(2), ByteBuffer.wrap(row.getBytes(3)))
                            == null,
                    content.id(),
                    first,
                    end);
        }
        return lists.entrySet().stream()
                .collect(Collectors.toMap(
                        Map.Entry::getKey, each -> new PieceSums(content.pieceBytes(), each.getValue())));
    }

    /** Those of the content's blocks up to this one. */
    void removeUpTo(long contentId, long block) {
        if (exists) {
            database.update("DELETE FROM piece_sums WHERE title = ? AND block <= ?", contentId, block);
        }
    }
}
