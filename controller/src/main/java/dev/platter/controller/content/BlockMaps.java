package dev.platter.controller.content;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.platter.controller.catalog.Catalog;
import dev.platter.controller.catalog.Database;
import dev.platter.controller.coding.StoredBlock;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.LongStream;

/**
 * Looks up where blocks lie, a page of neighbours at a time, through a bounded cache. It has its own connection, so a
 * stream never waits for a long listing.
 */
public final class BlockMaps implements AutoCloseable {
    private static final int PAGE_BLOCKS = 64;
    private static final int MAX_CACHED_FRAGMENTS = 500_000;

    private record Page(long content, long firstBlock) {}

    private final Database database;
    private final int blockBytes;
    private final Cache<Page, List<StoredBlock>> pages = Caffeine.newBuilder()
            .executor(Runnable::run)
            .maximumWeight(MAX_CACHED_FRAGMENTS)
            .weigher((Page _, List<StoredBlock> blocks) ->
                    blocks.stream().mapToInt(StoredBlock::fragmentCount).sum())
            .build();

    /** Takes over the connection, and closes it. */
    public BlockMaps(Catalog catalog) {
        this.database = catalog.database();
        this.blockBytes = catalog.blockBytes();
    }

    /** The block, with no slots if the catalog has none for it. */
    public StoredBlock block(Content content, long index) {
        Page page = new Page(content.id(), index - index % PAGE_BLOCKS);
        return pages.get(page, _ -> load(content, page.firstBlock())).get((int) (index % PAGE_BLOCKS));
    }

    /** The blocks from {@code first} up to {@code end}, looked up as they are asked for. */
    public Iterator<StoredBlock> blocks(Content content, long first, long end) {
        return LongStream.range(first, end)
                .mapToObj(index -> block(content, index))
                .iterator();
    }

    /** Drops what is cached about a block that has moved, or may have. */
    public void forget(long contentId, long index) {
        pages.invalidate(new Page(contentId, index - index % PAGE_BLOCKS));
    }

    @Override
    public void close() {
        database.close();
    }

    private List<StoredBlock> load(Content content, long firstBlock) {
        long endBlock = Math.min(firstBlock + PAGE_BLOCKS, content.blockCount(blockBytes));
        Map<Long, List<FragmentEntry>> byBlock = database
                .list(
                        "SELECT * FROM fragments WHERE title = ? AND block >= ? AND block < ? ORDER BY block, fragment",
                        FragmentEntry::read,
                        content.id(),
                        firstBlock,
                        endBlock)
                .stream()
                .collect(Collectors.groupingBy(FragmentEntry::block));
        return LongStream.range(firstBlock, endBlock)
                .mapToObj(index -> assemble(content, index, byBlock.getOrDefault(index, List.of())))
                .toList();
    }

    private StoredBlock assemble(Content content, long index, List<FragmentEntry> entries) {
        return new StoredBlock(
                content.id(),
                index,
                (int) Math.min(blockBytes, content.sizeBytes() - index * blockBytes),
                entries.isEmpty() ? 0 : entries.getFirst().checksum(),
                content.layout().need(),
                entries.isEmpty()
                        ? content.layout().minFragments()
                        : entries.getFirst().fragmentCount(),
                entries.stream().map(FragmentEntry::slot).toList());
    }
}
