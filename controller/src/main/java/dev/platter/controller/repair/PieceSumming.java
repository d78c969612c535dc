package dev.platter.controller.repair;

import dev.platter.controller.array.DiskArray;
import dev.platter.controller.buffers.Buffer;
import dev.platter.controller.coding.BlockPart;
import dev.platter.controller.coding.Coding;
import dev.platter.controller.coding.StoredBlock;
import dev.platter.controller.content.FragmentEntry;
import dev.platter.controller.content.PieceSumTable;
import dev.platter.controller.loop.BlockLostException;
import dev.platter.controller.loop.Lane;
import dev.platter.controller.namespace.StoredTitle;
import dev.platter.controller.namespace.TitleTable;
import dev.platter.controller.store.ConflictException;
import dev.platter.controller.streams.ReadStream;
import dev.platter.devices.label.Format;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * Gives the titles of an upgraded array their checksums by piece. It reads each block once and writes no slot. A rerun
 * goes on from the last block that was summed.
 */
final class PieceSumming {
    private final TaskContext context;
    private final DiskArray array;

    /** The titles with a block that could not be read. They go on being read by whole blocks. */
    private final Set<Long> incomplete = new HashSet<>();

    private PieceSumming(TaskContext context) {
        this.context = context;
        this.array = context.array();
    }

    static void run(TaskContext context) {
        TitleTable titles = context.array().titles();
        if (context.array().catalog().format() == Format.ONE) {
            throw new ConflictException("The array has format 1; stop its daemon, and run 'platter array upgrade'.");
        }
        Supplier<Stream<List<StoredTitle>>> pages = () -> Stream.iterate(
                titles.withoutPiecesAfter(-1),
                page -> !page.isEmpty(),
                page -> titles.withoutPiecesAfter(page.getLast().id()));
        pages.get().forEach(context::announce);
        pages.get().forEach(page -> new PieceSumming(context).sum(page));
    }

    private void sum(List<StoredTitle> titles) {
        BlockGroups groups = context.groupsToCheck(this::sumBlocks);
        titles.forEach(title -> groups.addRange(title, 0, title.blockCount()));
        groups.finish();
        array.commits()
                .titles()
                .revise(titles.stream()
                        .filter(title -> !incomplete.contains(title.id()))
                        .map(title -> title.withPieces(array.pieceBytesFor(title.blockBytes())))
                        .toList());
    }

    private void sumBlocks(Lane lane, List<TitleBlock> blocks) {
        PieceSumTable known = new PieceSumTable(array.catalog());
        List<TitleBlock> open = blocks.stream()
                .filter(each -> each.block().need() > 1
                        || each.block().fragmentBytes()
                                > array.pieceBytesFor(each.title().blockBytes()))
                .filter(each -> each.block().slots().stream()
                        .noneMatch(slot ->
                                known.of(FragmentEntry.of(each.block(), slot)).hasRemaining()))
                .toList();
        List<StoredBlock> summed = new ArrayList<>();
        ReadStream reads = new ReadStream(
                lane,
                open.stream().map(each -> BlockPart.whole(each.block())).iterator(),
                array.clock()::nowNanos,
                2L * lane.blocksPerPeriod());
        try {
            for (TitleBlock each : open) {
                sumNext(reads, each).ifPresent(summed::add);
                reads.advance();
            }
        } finally {
            reads.discardBuffer();
        }
        array.commits().runLazily(catalog -> summed.forEach(new PieceSumTable(catalog)::add));
    }

    private Optional<StoredBlock> sumNext(ReadStream reads, TitleBlock subject) {
        StoredBlock block = subject.block();
        // A buffer that was read may be shared with streams, so the fragments are made in a copy.
        try (Buffer encoded = array.buffers().lend(block.bufferBytes())) {
            encoded.memory().copyFrom(reads.current());
            context.progress().add(Progress.Count.BYTES_READ, block.lengthBytes());
            return Optional.of(
                    Coding.seal(block, array.pieceBytesFor(subject.title().blockBytes()), encoded.memory()));
        } catch (BlockLostException _) {
            incomplete.add(block.title());
            context.progress().add(Progress.Count.BLOCKS_LOST, 1);
            return Optional.empty();
        }
    }
}
