package dev.platter.controller.store.local;

import dev.platter.api.Layout;
import dev.platter.controller.array.DiskArray;
import dev.platter.controller.buffers.BufferPool;
import dev.platter.controller.catalog.DiskUse;
import dev.platter.controller.coding.StoredBlock;
import dev.platter.controller.content.Content;
import dev.platter.controller.loop.Drive;
import dev.platter.controller.loop.LoopOptions;
import dev.platter.controller.loop.PeriodLoop;
import dev.platter.controller.plugin.Placer;
import dev.platter.controller.plugin.Planner;
import dev.platter.controller.store.TitleInfo;
import dev.platter.controller.write.ScratchSlots;
import dev.platter.devices.ClockKind;
import java.nio.file.Path;
import java.util.List;

/** An array's blocks and drives, for a replay that reads them through loops of its own. */
public final class ArrayBlocks {
    /** A title, and how its blocks are made. */
    public record Entry(TitleInfo info, Layout layout) {}

    /** Slots that may be written to, until they are freed. There is at least one block. */
    public record Scratch(List<StoredBlock> blocks, Runnable free) {}

    private final DiskArray array;

    ArrayBlocks(DiskArray array) {
        this.array = array;
    }

    public Path directory() {
        return array.directory();
    }

    public int blockBytes() {
        return array.blockBytes();
    }

    public ClockKind clockKind() {
        return array.clockKind();
    }

    public List<Drive> drives() {
        return array.drives();
    }

    public BufferPool buffers() {
        return array.buffers();
    }

    public PeriodLoop newLoop(Planner planner, LoopOptions options) {
        return array.newLoop(planner, options);
    }

    /** By name. */
    public List<Entry> titles() {
        return array.titles().all().stream()
                .map(title -> new Entry(title.info(blockBytes()), title.layout()))
                .toList();
    }

    public StoredBlock block(Entry title, long index) {
        return array.blockMaps()
                .block(new Content(title.info().id(), title.info().sizeBytes(), title.layout()), index);
    }

    /** On all disks together. */
    public long usedBytes() {
        return array.catalog().disks().use().stream()
                .mapToLong(DiskUse::usedBytes)
                .sum();
    }

    /** Takes room for this many blocks, or for as many as fit. The array must be open for writing. */
    public Scratch takeScratch(Placer placer, int wantedBlocks) {
        ScratchSlots slots = new ScratchSlots(array, placer, wantedBlocks);
        return new Scratch(slots.blocks(), slots::close);
    }
}
