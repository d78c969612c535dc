package dev.platter.tools.trial;

import dev.platter.api.Layout;
import dev.platter.api.Placement;
import dev.platter.controller.buffers.Buffer;
import dev.platter.controller.coding.BlockPart;
import dev.platter.controller.coding.Slot;
import dev.platter.controller.coding.StoredBlock;
import dev.platter.controller.loop.Drive;
import dev.platter.controller.loop.LoopOptions;
import dev.platter.controller.loop.PeriodLoop;
import dev.platter.controller.plugin.Choice;
import dev.platter.controller.plugin.Placer;
import dev.platter.controller.plugin.Planner;
import dev.platter.devices.Clock;
import dev.platter.devices.ClockKind;
import dev.platter.devices.Device;
import dev.platter.devices.profile.Profile;
import dev.platter.devices.units.Units;
import dev.platter.tools.replay.Programme;
import dev.platter.tools.replay.SimulatedStage;
import dev.platter.tools.replay.Stage;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * An array that is only imagined on real disks. The real plugin places its blocks, and the real loop reads whatever the
 * disks hold at those places. Nothing is written, and nothing can be checked.
 */
public final class ImaginaryArray implements Stage {
    /** Twice the largest drive caches. */
    private static final long CACHE_GUARD_BYTES = 1024 * Units.MIB;

    /**
     * What is imagined.
     *
     * @param queueDepth or {@link Device#PROFILE_DEPTH}
     * @param fill how full the array is
     */
    public record Shape(Choice<Placement> placement, int blockBytes, int queueDepth, double fill) {}

    private final ReadOnlyDisks disks;
    private final Shape shape;
    private final long seed;
    private final List<Drive> drives;
    private final List<ReadableSlots> slots;

    /** Lends its placing of blocks. It never makes a loop or a write, so it has nothing to close. */
    private final SimulatedStage placed;

    public ImaginaryArray(ReadOnlyDisks disks, Shape shape, long seed) {
        this.disks = disks;
        this.shape = shape;
        this.seed = seed;
        drives = disks.drives(shape.queueDepth());
        slots = disks.slots(shape.blockBytes());
        placed = new SimulatedStage(
                disks.profiles(), shape.blockBytes(), shape.fill(), new Placer(shape.placement(), seed), seed);
    }

    @Override
    public List<Profile> profiles() {
        return disks.profiles();
    }

    @Override
    public int blockBytes() {
        return shape.blockBytes();
    }

    @Override
    public ClockKind clockKind() {
        return ClockKind.MEASURED;
    }

    @Override
    public PeriodLoop newLoop(Planner planner, LoopOptions options) {
        return new PeriodLoop(drives, Clock.SYSTEM, disks.buffers(), planner, options.withoutChecksums());
    }

    @Override
    public List<Drive> simulatedDrives() {
        return drives.stream().map(Drive::simulated).toList();
    }

    @Override
    public Stage forRun(int number) {
        return new ImaginaryArray(
                disks, shape, Placer.randomFor(seed, number, 0).nextLong());
    }

    @Override
    public Map<Layout, String> layouts() {
        return placed.layouts();
    }

    @Override
    public BlockPart randomBlock(int stream, int streamCount, long round) {
        return onData(placed.freshBlock(stream, round));
    }

    @Override
    public BlockPart block(String title, long index) {
        return onData(placed.block(title, index).block());
    }

    @Override
    public Programme.Stock stock(Programme programme, int maxNewCopies) {
        return placed.stock(programme, maxNewCopies);
    }

    @Override
    public StoredBlock scratchBlock(String title, long index) {
        throw new IllegalStateException("an imaginary array is only read");
    }

    @Override
    public Buffer filler(StoredBlock scratch) {
        throw new IllegalStateException("an imaginary array is only read");
    }

    @Override
    public List<String> notes() {
        List<String> notes = new ArrayList<>(disks.notes());
        long leastBytes = (long) (shape.fill()
                * slots.stream().mapToLong(ReadableSlots::bytes).min().orElse(0));
        if (leastBytes < CACHE_GUARD_BYTES) {
            notes.add("The imaginary array has under " + Units.formatBytes(CACHE_GUARD_BYTES)
                    + " on a disk, so a drive's cache may have answered some of its reads.");
        }
        return notes;
    }

    @Override
    public Optional<String> misfit(long extentBytes) {
        return placed.misfit(extentBytes);
    }

    private BlockPart onData(StoredBlock block) {
        return BlockPart.whole(block.withSlots(block.slots().stream()
                .map(slot -> new Slot(
                        slot.fragment(),
                        slot.disk(),
                        slots.get(slot.disk())
                                .offsetAt((slot.offsetBytes() + block.fragmentBytes() / 2.0)
                                        / profiles().get(slot.disk()).capacityBytes())))
                .toList()));
    }
}
