package dev.platter.controller.repair;

import dev.platter.controller.array.DiskArray;
import dev.platter.controller.content.Content;
import dev.platter.controller.loop.Lane;
import dev.platter.controller.namespace.Pin;
import dev.platter.controller.namespace.StoredTitle;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.LongStream;

/**
 * Gathers blocks of any titles, and hands them to a task a group at a time. Meanwhile no other task touches any block,
 * and the titles keep their slots. Each group gets a lane of its own, so a long task's quota follows the load.
 */
final class BlockGroups {
    /** Works on one group. */
    interface Work {
        void accept(Lane lane, List<TitleBlock> blocks);
    }

    private record BlockId(long contentId, long index) {}

    private final TaskContext context;
    private final int mostBlocks;
    private final long mostBytes;
    private final Work work;
    private final Set<BlockId> gathered = new LinkedHashSet<>();
    private long gatheredBytes;
    private Optional<Content> latest = Optional.empty();

    BlockGroups(TaskContext context, int mostBlocks, long mostBytes, Work work) {
        this.context = context;
        this.mostBlocks = mostBlocks;
        this.mostBytes = mostBytes;
        this.work = work;
    }

    void add(long contentId, long index) {
        if (!gathered.add(new BlockId(contentId, index))) {
            context.progress().add(Progress.Count.BLOCKS_DONE, 1);
        } else {
            if (latest.filter(content -> content.id() == contentId).isEmpty()) {
                latest = context.array().titles().findById(contentId).map(StoredTitle::content);
            }
            gatheredBytes += latest.map(content -> content.lengthOfBlock(index)).orElse(0);
            if (gathered.size() == mostBlocks || gatheredBytes >= mostBytes) {
                finish();
            }
        }
    }

    void addRange(StoredTitle title, long first, long end) {
        LongStream.range(first, end).forEach(index -> add(title.id(), index));
    }

    /** Works on what has gathered, however little. */
    void finish() {
        if (gathered.isEmpty()) {
            return;
        }
        context.awaitWaking();
        DiskArray array = context.array();
        Map<Long, Optional<Pin>> pins = new LinkedHashMap<>();
        try (Lane lane = context.lanes().get()) {
            array.tendingBlocks().lock();
            try {
                // A title that was removed meanwhile needs no more care.
                work.accept(
                        lane,
                        gathered.stream()
                                .flatMap(id -> pins
                                        .computeIfAbsent(id.contentId(), array::pinById)
                                        .map(pin -> new TitleBlock(
                                                pin.title(),
                                                array.blockMaps()
                                                        .block(pin.title().content(), id.index())))
                                        .stream())
                                .toList());
            } finally {
                array.tendingBlocks().unlock();
                pins.values().forEach(pin -> pin.ifPresent(Pin::close));
            }
        }
        context.progress().add(Progress.Count.BLOCKS_DONE, gathered.size());
        gathered.clear();
        gatheredBytes = 0;
    }
}
