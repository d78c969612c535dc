package dev.platter.controller.repair;

import dev.platter.controller.array.DiskArray;
import dev.platter.controller.array.Pin;
import dev.platter.controller.coding.Slot;
import dev.platter.controller.coding.StoredBlock;
import dev.platter.controller.catalog.NoSuchTitleException;
import dev.platter.controller.catalog.StoredTitle;
import dev.platter.controller.loop.Lane;
import dev.platter.controller.plugin.Placer;
import dev.platter.devices.Parallel;
import dev.platter.devices.PlatterException;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.stream.LongStream;

/**
 * What every task works with.
 *
 * @param placers finds the plugin that placed a title, which may be gone
 */
public record TaskContext(DiskArray array, Lane lane, Function<String, Optional<Placer>> placers, Progress progress) {
    /** The blocks that are dealt with in one go, and so the most that an interruption can undo. */
    private static final int GROUP_BLOCKS = 128;

    /** Works on some neighbouring blocks of a title. */
    interface GroupWork {
        void accept(StoredTitle title, List<StoredBlock> blocks);
    }

    /** The stored titles, oldest first. */
    List<StoredTitle> titles() {
        return array.catalog().titles().all().stream()
                .sorted(Comparator.comparingLong(StoredTitle::id))
                .toList();
    }

    /** Counts these titles' blocks as work to come. */
    void announce(List<StoredTitle> titles) {
        progress.add(
                Progress.Count.BLOCKS_TOTAL,
                titles.stream()
                        .mapToLong(title -> title.blockCount(array.blockBytes()))
                        .sum());
    }

    /** Passes on all blocks of all titles, and counts them off. */
    void forAllBlocks(GroupWork work) {
        List<StoredTitle> titles = titles();
        announce(titles);
        titles.forEach(title -> forBlocks(title, 0, title.blockCount(array.blockBytes()), work));
    }

    /** Passes on blocks a group at a time. Meanwhile no other task touches any block, and the title keeps its slots. */
    void forBlocks(StoredTitle title, long first, long end, GroupWork work) {
        for (long from = first; from < end; from += GROUP_BLOCKS) {
            LongStream indexes = LongStream.range(from, Math.min(end, from + GROUP_BLOCKS));
            array.tendingBlocks().lock();
            try (Pin pin = array.pin(title.name())) {
                if (pin.title().id() == title.id()) {
                    work.accept(
                            title,
                            indexes.mapToObj(
                                            index -> array.catalog().blockMaps().block(title, index))
                                    .toList());
                }
            } catch (NoSuchTitleException _) {
                // It was removed meanwhile, and needs no more care.
            } finally {
                array.tendingBlocks().unlock();
            }
            progress.add(Progress.Count.BLOCKS_DONE, Math.min(GROUP_BLOCKS, end - from));
        }
    }

    boolean isLive(Slot slot) {
        return array.members().get(slot.disk()).isLive();
    }

    /** Tells whether the transfer succeeded. Only a task that has been stopped throws. */
    static boolean succeeds(CompletableFuture<?> transfer) {
        try {
            Parallel.await(transfer);
            return true;
        } catch (PlatterException _) {
            return false;
        }
    }
}
