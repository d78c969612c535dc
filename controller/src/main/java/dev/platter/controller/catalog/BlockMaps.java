package dev.platter.controller.catalog;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.platter.controller.coding.StoredBlock;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.LongStream;

/**
 * Looks up where blocks lie, a page of neighbours at a time, through a bounded cache. It has its own connection, so a
 * stream never waits for a writer's commit.
 */
public final class BlockMaps {
    private static final int PAGE_BLOCKS = 64;
    private static final int MAX_CACHED_FRAGMENTS = 500_000;

    private record Page(long title, long firstBlock) {}

    private final Database database;
    private final int blockBytes;
    private final Cache<Page, List<StoredBlock>> pages = Caffeine.newBuilder()
            .executor(Runnable::run)
            .maximumWeight(MAX_CACHED_FRAGMENTS)
            .weigher((Page _, List<StoredBlock> blocks) ->
                    blocks.stream().mapToInt(StoredBlock::fragmentCount).sum())
            .build();

    BlockMaps(Database database, int blockBytes) {
        this.database = database;
        this.blockBytes = blockBytes;
    }

    /** The block, with no slots if the catalog has none for it. */
    public StoredBlock block(StoredTitle title, long index) {
        Page page = new Page(title.id(), index - index % PAGE_BLOCKS);
        return pages.get(page, _ -> load(title, page.firstBlock())).get((int) (index % PAGE_BLOCKS));
    }

    /** The blocks from {@code first} up to {@code end}, looked up as they are asked for. */
    public Iterator<StoredBlock> blocks(StoredTitle title, long first, long end) {
        return LongStream.range(first, end)
                .mapToObj(index -> block(title, index))
                .iterator();
    }

    /** Drops what is cached about a block that has moved, or may have. */
    public void forget(StoredTitle title, long index) {
        pages.invalidate(new Page(title.id(), index - index % PAGE_BLOCKS));
    }

    void close() {
        database.close();
    }

    private List<StoredBlock> load(StoredTitle title, long firstBlock) {
        long endBlock = Math.min(firstBlock + PAGE_BLOCKS, title.blockCount(blockBytes));
        Map<Long, List<FragmentEntry>> byBlock = database
                .list(
                        "SELECT * FROM fragments WHERE title = ? AND block >= ? AND block < ? ORDER BY block, fragment",
                        FragmentEntry::read,
                        title.id(),
                        firstBlock,
                        endBlock)
                .stream()
                .collect(Collectors.groupingBy(FragmentEntry::block));
        return LongStream.range(firstBlock, endBlock)
                .mapToObj(index -> assemble(title, index, byBlock.getOrDefault(index, List.of())))
                .toList();
    }

    private StoredBlock assemble(StoredTitle title, long index, List<FragmentEntry> entries) {
        return new StoredBlock(
                title.id(),
                index,
                (int) Math.min(blockBytes, title.sizeBytes() - index * blockBytes),
                entries.isEmpty() ? 0 : entries.getFirst().checksum(),
                title.layout().need(),
                entries.isEmpty()
                        ? title.layout().minFragments()
                        : entries.getFirst().fragmentCount(),
                entries.stream().map(FragmentEntry::slot).toList());
    }
}
