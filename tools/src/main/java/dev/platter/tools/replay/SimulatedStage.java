package dev.platter.tools.replay;

import dev.platter.api.ArrayState;
import dev.platter.api.BlockPlacement;
import dev.platter.api.DiskRoom;
import dev.platter.api.Layout;
import dev.platter.api.Target;
import dev.platter.api.Title;
import dev.platter.controller.block.Buffer;
import dev.platter.controller.block.BufferPool;
import dev.platter.controller.block.Slot;
import dev.platter.controller.block.StoredBlock;
import dev.platter.controller.loop.Arm;
import dev.platter.controller.loop.LoopOptions;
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
import dev.platter.tools.trace.TraceEntry;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/** Simulated disks. Blocks are placed by the real plugin as they are asked for, so no map is kept. */
public final class SimulatedStage implements Stage, AutoCloseable {
    /** How full the disks look to the placement. */
    private static final double FILL = 0.75;

    private static final long TITLE_BLOCKS = 4096;
    private static final int REMEMBERED_TITLES = 4096;

    /** A title, and what the placement is told about it. */
    private record Subject(Title title, ArrayState state, Layout layout) {}

    private final int blockBytes;
    private final Placer placer;
    private final long seed;
    private final Profile profile;
    private final Map<String, Subject> subjects = new HashMap<>();
    private final List<DiskRoom> rooms;
    private final Subject anyTitle;
    private final BufferPool buffers = new BufferPool();
    private final Filler filler = new Filler(buffers);

    public SimulatedStage(Profile profile, int diskCount, int blockBytes, Placer placer, long seed) {
        this.blockBytes = blockBytes;
        this.placer = placer;
        this.seed = seed;
        if (profile.capacityBytes() < 2L * blockBytes) {
            throw new WrongCallException("The profile '" + profile.name() + "' is too small for blocks of "
                    + Units.formatBytes(blockBytes) + "; choose a smaller block size.");
        }
        this.profile = profile;
        DiskRoom room = new DiskRoom(
                profile.capacityBytes(),
                (long) (profile.capacityBytes() * (1 - FILL)),
                profile.blocksPerSecond(blockBytes),
                true);
        rooms = Collections.nCopies(diskCount, room);
        anyTitle = subject(new Title(0, "simulated", TITLE_BLOCKS * blockBytes, 1));
    }

    @Override
    public List<Profile> profiles() {
        return Collections.nCopies(rooms.size(), profile);
    }

    @Override
    public int blockBytes() {
        return blockBytes;
    }

    @Override
    public ClockKind clockKind() {
        return ClockKind.SIMULATED;
    }

    /** Each loop has disks of its own, so that no strategy moves another's heads. */
    @Override
    public PeriodLoop newLoop(Planner planner, LoopOptions options) {
        List<Arm> arms = IntStream.range(0, rooms.size())
                .mapToObj(disk -> new Arm(new SimulatedDevice("disk " + disk, profile), profile, true))
                .toList();
        return new PeriodLoop(arms, Clock.virtual(), buffers, planner, options);
    }

    @Override
    public Map<Layout, String> layouts() {
        return Map.of(anyTitle.layout(), placer.name());
    }

    @Override
    public StoredBlock randomBlock(int stream, int streamCount, long round) {
        return place(anyTitle, Placer.randomFor(seed, stream, round).nextLong(1L << 40));
    }

    @Override
    public StoredBlock block(String title, long index) {
        if (subjects.size() > REMEMBERED_TITLES) {
            subjects.clear();
        }
        return place(
                subjects.computeIfAbsent(
                        title, _ -> subject(new Title(TraceEntry.idOf(title), title, Title.UNKNOWN_SIZE, 1))),
                index);
    }

    /** Simulated disks hold nothing that could be lost. */
    @Override
    public StoredBlock scratchBlock(String title, long index) {
        return block(title, index);
    }

    @Override
    public Buffer filler(StoredBlock scratch) {
        return filler.lend(scratch);
    }

    @Override
    public Optional<String> misfit(long extentBytes) {
        Layout layout = anyTitle.layout();
        double fragments = (layout.minFragments() + layout.maxFragments()) / 2.0;
        long roomBytes = (long) ((double) profile.capacityBytes() * rooms.size() * layout.need() / fragments);
        return extentBytes <= roomBytes
                ? Optional.empty()
                : Optional.of("The titles span " + Units.formatBytes(extentBytes) + ", and these disks hold about "
                        + Units.formatBytes(roomBytes) + " as '" + placer.name()
                        + "'. The simulation lets blocks share slots; a real array would need more disks.");
    }

    @Override
    public void close() {
        filler.close();
        buffers.close();
    }

    private Subject subject(Title title) {
        ArrayState state = new ArrayState(blockBytes, rooms, List.of(title));
        return new Subject(title, state, placer.layout(title, state));
    }

    private StoredBlock place(Subject subject, long index) {
        BlockPlacement placed = placer.place(subject.title(), subject.layout(), index, subject.state());
        int fragmentBytes = StoredBlock.fragmentBytes(blockBytes, placed.need());
        List<Slot> slots = new ArrayList<>();
        for (Target target : placed.targets()) {
            long lastPage = (profile.capacityBytes() - fragmentBytes) / Device.ALIGNMENT_BYTES;
            long page = (long) (target.position() * lastPage);
            slots.add(new Slot(slots.size(), target.disk(), page * Device.ALIGNMENT_BYTES));
        }
        return new StoredBlock(subject.title().id(), index, blockBytes, 0, placed.need(), slots.size(), slots);
    }
}
