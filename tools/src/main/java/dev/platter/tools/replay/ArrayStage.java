package dev.platter.tools.replay;

import static java.util.Objects.requireNonNull;

import dev.platter.api.Layout;
import dev.platter.controller.array.DiskArray;
import dev.platter.controller.block.StoredBlock;
import dev.platter.controller.catalog.StoredTitle;
import dev.platter.controller.loop.Arm;
import dev.platter.controller.loop.BlockLostException;
import dev.platter.controller.loop.PeriodLoop;
import dev.platter.controller.loop.Planner;
import dev.platter.controller.plugin.Placer;
import dev.platter.devices.ClockKind;
import dev.platter.devices.PlatterException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/** A real array, with the titles that it holds. */
public final class ArrayStage implements Stage {
    private final DiskArray array;
    private final long seed;
    private final NavigableMap<Long, StoredTitle> titlesByFirstBlock = new TreeMap<>();
    private final long blockCount;

    public ArrayStage(DiskArray array, long seed) {
        this.array = array;
        this.seed = seed;
        long blocks = 0;
        for (StoredTitle title : array.catalog().titles().all()) {
            if (title.sizeBytes() > 0) {
                titlesByFirstBlock.put(blocks, title);
                blocks += title.blockCount(array.blockBytes());
            }
        }
        blockCount = blocks;
        if (blockCount == 0) {
            throw new PlatterException("The array " + array.directory()
                    + " has no blocks to read; store a title with 'platter put' first.");
        }
    }

    public long blockCount() {
        return blockCount;
    }

    /** The failure, with the title's name. */
    public PlatterException explain(BlockLostException lost) {
        return titlesByFirstBlock.values().stream()
                .filter(title -> title.id() == lost.title())
                .findFirst()
                .map(title -> lost.inTitle(title.name(), blockBytes()))
                .orElse(lost);
    }

    @Override
    public List<Arm> arms() {
        return array.arms();
    }

    @Override
    public int blockBytes() {
        return array.blockBytes();
    }

    @Override
    public ClockKind clockKind() {
        return array.clockKind();
    }

    @Override
    public PeriodLoop newLoop(Planner planner) {
        return array.newLoop(planner);
    }

    @Override
    public Map<Layout, String> layouts() {
        Map<Layout, String> layouts = new LinkedHashMap<>();
        titlesByFirstBlock.values().forEach(title -> layouts.putIfAbsent(title.layout(), title.placement()));
        return layouts;
    }

    /** Each stream draws from a range of its own, so that no block is read twice in a period. */
    @Override
    public StoredBlock randomBlock(int stream, int streamCount, long round) {
        long first = blockCount * stream / streamCount;
        long end = Math.max(first + 1, blockCount * (stream + 1) / streamCount);
        long index = Placer.randomFor(seed, stream, round).nextLong(first, end);
        Map.Entry<Long, StoredTitle> holder = requireNonNull(titlesByFirstBlock.floorEntry(index));
        return array.catalog().blockMaps().block(holder.getValue(), index - holder.getKey());
    }
}
