package dev.platter.tools.replay;

import dev.platter.api.ArrayState;
import dev.platter.api.BlockPlacement;
import dev.platter.api.DiskRoom;
import dev.platter.api.Layout;
import dev.platter.api.Target;
import dev.platter.api.Title;
import dev.platter.controller.block.BufferPool;
import dev.platter.controller.block.Slot;
import dev.platter.controller.block.StoredBlock;
import dev.platter.controller.loop.Arm;
import dev.platter.controller.loop.PeriodLoop;
import dev.platter.controller.loop.Planner;
import dev.platter.controller.plugin.Placer;
import dev.platter.devices.Clock;
import dev.platter.devices.ClockKind;
import dev.platter.devices.Device;
import dev.platter.devices.WrongCallException;
import dev.platter.devices.model.SimulatedDevice;
import dev.platter.devices.profile.Profile;
import dev.platter.devices.text.Units;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Simulated disks. Blocks are placed by the real plugin as they are asked for, so no map is kept. */
public final class SimulatedStage implements Stage, AutoCloseable {
    /** How full the disks look to the placement. */
    private static final double FILL = 0.75;

    private static final long TITLE_BLOCKS = 4096;

    private final int blockBytes;
    private final Placer placer;
    private final long seed;
    private final List<Arm> arms;
    private final ArrayState state;
    private final Layout layout;
    private final BufferPool buffers = new BufferPool();

    public SimulatedStage(Profile profile, int diskCount, int blockBytes, Placer placer, long seed) {
        this.blockBytes = blockBytes;
        this.placer = placer;
        this.seed = seed;
        if (profile.capacityBytes() < 2L * blockBytes) {
            throw new WrongCallException("The profile '" + profile.name() + "' is too small for blocks of "
                    + Units.formatBytes(blockBytes) + "; choose a smaller block size.");
        }
        arms = IntStream.range(0, diskCount)
                .mapToObj(disk -> new Arm(new SimulatedDevice("disk " + disk, profile), profile, true))
                .toList();
        DiskRoom room = new DiskRoom(
                profile.capacityBytes(),
                (long) (profile.capacityBytes() * (1 - FILL)),
                profile.blocksPerSecond(blockBytes),
                true);
        state = new ArrayState(blockBytes, Collections.nCopies(diskCount, room), List.of(title(0)));
        layout = placer.layout(title(0), state);
    }

    @Override
    public List<Arm> arms() {
        return arms;
    }

    @Override
    public int blockBytes() {
        return blockBytes;
    }

    @Override
    public ClockKind clockKind() {
        return ClockKind.SIMULATED;
    }

    @Override
    public PeriodLoop newLoop(Planner planner) {
        return new PeriodLoop(arms, Clock.virtual(), buffers, planner);
    }

    @Override
    public Map<Layout, String> layouts() {
        return Map.of(layout, placer.name());
    }

    @Override
    public StoredBlock randomBlock(int stream, int streamCount, long round) {
        long index = Placer.randomFor(seed, stream, round).nextLong(1L << 40);
        BlockPlacement placed = placer.place(title(0), layout, index, state);
        int fragmentBytes = StoredBlock.fragmentBytes(blockBytes, placed.need());
        List<Slot> slots = new ArrayList<>();
        for (Target target : placed.targets()) {
            long lastPage =
                    (arms.get(target.disk()).profile().capacityBytes() - fragmentBytes) / Device.ALIGNMENT_BYTES;
            long page = (long) (target.position() * lastPage);
            slots.add(new Slot(slots.size(), target.disk(), page * Device.ALIGNMENT_BYTES));
        }
        return new StoredBlock(0, index, blockBytes, 0, placed.need(), slots.size(), slots);
    }

    @Override
    public void close() {
        buffers.close();
    }

    private Title title(long id) {
        return new Title(id, "simulated", TITLE_BLOCKS * blockBytes, 1);
    }
}
