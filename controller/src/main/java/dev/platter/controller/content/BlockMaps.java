package dev.platter.controller.content;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.platter.controller.catalog.Catalog;
import dev.platter.controller.coding.PieceSums;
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
    private static final int PAGE_CONTENT_BYTES = 64 << 20;
    private static final long MAX_CACHED_BYTES = 40 << 20;
    private static final int FRAGMENT_HEAP_BYTES = 80;

    /** An upgrade gives a title pieces, and what was looked up before has none. */
    private record Page(long content, long firstBlock, int pieceBytes) {
        static Page of(Content content, long index) {
            return new Page(content.id(), index - index % pageBlocks(content), content.pieceBytes());
        }
    }

    private final Catalog catalog;
    private final Cache<Page, List<StoredBlock>> pages = Caffeine.newBuilder()
            .executor(Runnable::run)
            .maximumWeight(MAX_CACHED_BYTES)
            .weigher((Page _, List<StoredBlock> blocks) -> blocks.stream()
                    .mapToInt(block -> (1 + block.fragmentCount()) * FRAGMENT_HEAP_BYTES
                            + block.sums().storedBytes())
                    .sum())
            .build();

    /** Takes over the connection, and closes it. */
    public BlockMaps(Catalog catalog) {
        this.catalog = catalog;
    }

    /** The block, with no slots if the catalog has none for it. */
    public StoredBlock block(Content content, long index) {
        Page page = Page.of(content, index);
        return pages.get(page, _ -> load(content, page.firstBlock())).get((int) (index - page.firstBlock()));
    }

    /** All its blocks, looked up as they are asked for. */
    public Iterator<StoredBlock> blocks(Content content) {
        return LongStream.range(0, content.blockCount())
                .mapToObj(index -> block(content, index))
                .iterator();
    }

    /** Drops what is cached about a block that has moved, or may have. */
    public void forget(Content content, long index) {
        pages.invalidate(Page.of(content, index));
    }

    @Override
    public void close() {
        catalog.close();
    }

    private static int pageBlocks(Content content) {
        return Math.clamp(PAGE_CONTENT_BYTES / content.blockBytes(), 1, PAGE_BLOCKS);
    }

    private List<StoredBlock> load(Content content, long firstBlock) {
        long endBlock = Math.min(firstBlock + pageBlocks(content), content.blockCount());
        Map<Long, List<FragmentEntry>> byBlock = new FragmentTable(catalog)
                .ofBlocks(content.id(), firstBlock, endBlock).stream()
                        .collect(Collectors.groupingBy(FragmentEntry::block));
        Map<Long, PieceSums> sums = new PieceSumTable(catalog).ofBlocks(content, firstBlock, endBlock);
        return LongStream.range(firstBlock, endBlock)
                .mapToObj(index -> assemble(
                        content,
                        index,
                        byBlock.getOrDefault(index, List.of()),
                        sums.getOrDefault(index, PieceSums.NONE)))
                .toList();
    }

    private static StoredBlock assemble(Content content, long index, List<FragmentEntry> entries, PieceSums sums) {
        return new StoredBlock(
                content.id(),
                index,
                content.lengthOfBlock(index),
                entries.isEmpty() ? 0 : entries.getFirst().checksum(),
                content.layout().need(),
                entries.isEmpty()
                        ? content.layout().minFragments()
                        : entries.getFirst().fragmentCount(),
                entries.stream().map(FragmentEntry::slot).toList(),
                sums);
    }
}
