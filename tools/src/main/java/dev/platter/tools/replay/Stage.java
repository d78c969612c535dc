package dev.platter.tools.replay;

import dev.platter.api.Layout;
import dev.platter.controller.buffers.Buffer;
import dev.platter.controller.coding.BlockPart;
import dev.platter.controller.coding.PieceSums;
import dev.platter.controller.coding.StoredBlock;
import dev.platter.controller.loop.Drive;
import dev.platter.controller.loop.LoopOptions;
import dev.platter.controller.loop.PeriodLoop;
import dev.platter.controller.plugin.Planner;
import dev.platter.controller.streams.ReadCuts;
import dev.platter.devices.ClockKind;
import dev.platter.devices.profile.Profile;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.LongFunction;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/** The disks that a replay runs on, and the blocks on them. */
public interface Stage {
    List<Profile> profiles();

    /** The length of what a workload takes for a block. On an array that may be a part of a stored one. */
    int blockBytes();

    ClockKind clockKind();

    /** A loop on these disks. Loops must take turns. */
    PeriodLoop newLoop(Planner planner, LoopOptions options);

    /** Fresh simulated disks that behave as the profiles say these do. */
    List<Drive> simulatedDrives();

    /** The stage for one of several strategies. Disks that hold nothing give each its own places, which no cache has. */
    default Stage forRun(int number) {
        return this;
    }

    /** The layouts of the titles, each with the placement that made it. */
    Map<Layout, String> layouts();

    /**
     * The block that one of several streams asks for in one round. It depends on its arguments alone, and is spread
     * evenly over all blocks.
     */
    BlockPart randomBlock(int stream, int streamCount, long round);

    /** Blocks from all over, for admission to judge by. More disks need more, or chance would make some of them hot. */
    default List<BlockPart> sample() {
        int fragments =
                layouts().keySet().stream().mapToInt(Layout::maxFragments).max().orElse(1);
        int count = Math.clamp(
                400L * profiles().size() / fragments, Math.min(2048, 400_000 / fragments), 400_000 / fragments);
        return IntStream.range(0, count)
                .mapToObj(place -> randomBlock(place, count, -2))
                .toList();
    }

    /** Each stream draws from a range of its own, so that no block is read twice in a period. */
    static long drawInOwnRange(long blockCount, int stream, int streamCount, RandomGenerator random) {
        long first = blockCount * stream / streamCount;
        return random.nextLong(first, Math.max(first + 1, blockCount * (stream + 1) / streamCount));
    }

    /** The block that stands for this one of a workload's title. It depends on its arguments alone. */
    BlockPart block(String title, long index);

    /** How a viewer with deadlines finds a title: the shape of its blocks, and the one that stands for each. */
    record Streamed(ReadCuts cuts, LongFunction<StoredBlock> blocks) {}

    /** The title is endless, and has pieces as in an array of format 2. */
    default Streamed streamed(String title) {
        PieceSums pieces = PieceSums.imagined(PieceSums.pieceBytesFor(blockBytes()));
        Layout layout = layouts().keySet().iterator().next();
        return new Streamed(
                new ReadCuts(blockBytes(), pieces.pieceBytes(), layout, 0),
                index -> block(title, index).block().withSums(pieces));
    }

    /** The reads that fetch these bytes of that block, as an array of format 2 makes them. */
    default List<BlockPart> parts(String title, long index, int fromByte, int toByte) {
        StoredBlock block = block(title, index).block();
        List<BlockPart> parts = new ArrayList<>(1);
        for (int atByte = fromByte; atByte < toByte; atByte = parts.getLast().toByte()) {
            parts.add(BlockPart.first(block, PieceSums.pieceBytesFor(blockBytes()), atByte, toByte, blockBytes()));
        }
        return parts;
    }

    /**
     * Makes these the titles that {@link #block} knows. After the first programme, simulated disks revise what they hold,
     * within the limit; an array stays as it is.
     */
    Programme.Stock stock(Programme programme, int maxNewCopies);

    /** Slots that a write to this block may overwrite. They are never a stored title's. */
    StoredBlock scratchBlock(String title, long index);

    /** Something to write to a scratch block. The caller closes it. */
    Buffer filler(StoredBlock scratch);

    /** What about these disks limits the meaning of the figures, a sentence each. */
    default List<String> notes() {
        return List.of();
    }

    /** What it means for the figures if the workload's titles are this large together; nothing if they fit. */
    Optional<String> misfit(long extentBytes);
}
