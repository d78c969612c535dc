package dev.platter.controller.loop;

import static org.assertj.core.api.Assertions.assertThat;

import dev.platter.controller.buffers.BufferPool;
import dev.platter.controller.coding.BlockPart;
import dev.platter.controller.coding.Slot;
import dev.platter.controller.coding.StoredBlock;
import dev.platter.controller.plugin.Planner;
import dev.platter.controller.testing.Fakes;
import dev.platter.devices.Clock;
import dev.platter.devices.model.SimulatedDevice;
import dev.platter.devices.profile.BuiltInProfile;
import dev.platter.devices.profile.Profile;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Reads of blocks of 4 + 2, on nine simulated drives. */
class CodedReadsTest {
    private static final int MIB = 1 << 20;
    private static final Profile MODERN = BuiltInProfile.MODERN.profile();

    private final List<Drive> drives = IntStream.range(0, 9)
            .mapToObj(disk -> new Drive(new SimulatedDevice("disk " + disk, MODERN), MODERN, true))
            .toList();
    private final RebuildingReads rebuilding = new RebuildingReads(drives);
    private final Lane lane =
            new PeriodLoop(drives, Clock.virtual(), new BufferPool(), new Planner("first", Fakes.FIRST)).openLane(1);

    /** The disks that a short read of the subblock on disk 0 may use, when that disk and the others have so much to do. */
    private List<Integer> disksFor(double homeMillis, double othersMillis) {
        StoredBlock block = new StoredBlock(
                1,
                0,
                16 * MIB,
                0,
                4,
                6,
                IntStream.range(0, 6).mapToObj(each -> new Slot(each, each, 0)).toList());
        BlockRead read = new BlockRead(lane, new BlockPart(block, 0, MIB), false, 0);
        rebuilding.consider(read, disk -> disk == 0 ? homeMillis : othersMillis);
        rebuilding.consider(read, disk -> disk == 0 ? homeMillis : othersMillis);
        return read.sources(drives).stream().map(Slot::disk).toList();
    }

    @Test
    void aShortReadTouchesOnlyItsSubblockUnlessThatDiskIsFarBehindTheOthers() {
        assertThat(disksFor(100, 0)).containsExactly(0);
        assertThat(disksFor(900, 600)).containsExactly(0);
        assertThat(disksFor(900, 100)).containsExactly(1, 2, 3, 4, 5);
    }

    @Test
    void rebuildingIsRationedToOneDisksShareOfTheReads() {
        assertThat(IntStream.range(0, 900)
                        .filter(_ -> disksFor(900, 0).size() > 1)
                        .count())
                .isBetween(100L, 101L);
    }
}
