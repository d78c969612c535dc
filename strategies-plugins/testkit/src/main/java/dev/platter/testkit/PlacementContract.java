package dev.platter.testkit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.platter.api.ArrayState;
import dev.platter.api.BlockPlacement;
import dev.platter.api.DiskRoom;
import dev.platter.api.Layout;
import dev.platter.api.NoRoomException;
import dev.platter.api.Placement;
import dev.platter.api.Plugin;
import dev.platter.api.Strategy;
import dev.platter.api.Target;
import dev.platter.api.Title;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import org.junit.jupiter.api.Test;

/**
 * What every placement must do. Extend it, and pass the strategy to the constructor. A {@link BlockPlacement} refuses
 * two fragments on one disk, so every test here checks that too.
 */
public abstract class PlacementContract {
    private static final int BLOCKS = 300;

    private final Strategy<Placement> strategy;
    private final Map<String, String> options;

    /** Tests the strategy with these options. */
    protected PlacementContract(Strategy<Placement> strategy, Map<String, String> options) {
        this.strategy = strategy;
        this.options = Map.copyOf(options);
    }

    /** How many disks to try it on. It must still accept the array when one has failed. */
    protected int disks() {
        return 12;
    }

    @Test
    void isOfferedByAPlugin() {
        assertThat(Strategies.find(Plugin::placements, strategy.name()).summary())
                .isEqualTo(strategy.summary());
    }

    @Test
    void keepsToItsLayout() {
        assertPlaces(DiskArrays.TITLE, DiskArrays.equal(disks()));
        assertPlaces(DiskArrays.TITLE, DiskArrays.unequal(disks(), 1));
    }

    @Test
    void placesATitleOfUnknownSize() {
        Title piped = new Title(2, "piped", Title.UNKNOWN_SIZE, 1);
        assertPlaces(
                piped,
                new ArrayState(ThesisDisk.BLOCK_BYTES, DiskArrays.equal(disks()).disks(), List.of(piped)));
    }

    @Test
    void avoidsAFailedDisk() {
        assertPlaces(DiskArrays.TITLE, DiskArrays.withFailed(DiskArrays.equal(disks()), 1));
    }

    @Test
    void avoidsAFullDiskOrSaysThatThereIsNoRoom() {
        try {
            assertPlaces(DiskArrays.TITLE, DiskArrays.withFull(DiskArrays.equal(disks()), 1));
        } catch (NoRoomException e) {
            assertThat(e.getMessage()).isNotBlank();
        }
    }

    @Test
    void saysThatAFullArrayHasNoRoom() {
        Placement placement = strategy.create(options, 1);
        placement.layout(DiskArrays.TITLE, DiskArrays.equal(disks()));
        ArrayState full = DiskArrays.of(Collections.nCopies(disks(), new DiskRoom(1 << 30, 0, 23, true)));
        assertThatThrownBy(() -> placement.place(DiskArrays.TITLE, 0, full, generator(0)))
                .isInstanceOf(NoRoomException.class);
    }

    @Test
    void placesOnOneDiskOrRefusesAtTheStart() {
        ArrayState array = DiskArrays.equal(1);
        try {
            strategy.create(options, 1).layout(DiskArrays.TITLE, array);
        } catch (IllegalArgumentException e) {
            assertThat(e.getMessage()).isNotBlank();
            return;
        }
        assertPlaces(DiskArrays.TITLE, array);
    }

    @Test
    void repeatsForASeedInAnyOrderOfBlocks() {
        ArrayState array = DiskArrays.unequal(disks(), 2);
        List<BlockPlacement> forwards = assertPlaces(DiskArrays.TITLE, array);
        Placement placement = strategy.create(options, 1);
        placement.layout(DiskArrays.TITLE, array);
        for (int block = BLOCKS - 1; block >= 0; block--) {
            assertThat(placement.place(DiskArrays.TITLE, block, array, generator(block)))
                    .as("block %d", block)
                    .isEqualTo(forwards.get(block));
        }
    }

    @Test
    void movesAFragmentOfAFailedDiskToADiskOfItsOwn() {
        List<BlockPlacement> blocks = assertPlaces(DiskArrays.TITLE, DiskArrays.equal(disks()));
        Placement placement = strategy.create(options, 1);
        for (int block = 0; block < BLOCKS; block++) {
            BlockPlacement current = blocks.get(block);
            int lost = block % current.targets().size();
            ArrayState withSpare = DiskArrays.withFailed(
                    DiskArrays.equal(disks() + 1), current.targets().get(lost).disk());
            Target moved = placement.relocate(DiskArrays.TITLE, block, current, lost, withSpare, generator(block));
            assertThat(moved.disk())
                    .as("the new disk for fragment %d of %s", lost, current)
                    .isBetween(0, disks())
                    .isNotIn(current.targets().stream().map(Target::disk).toList());
        }
    }

    private List<BlockPlacement> assertPlaces(Title title, ArrayState array) {
        Placement placement = strategy.create(options, 1);
        Layout layout = placement.layout(title, array);
        List<BlockPlacement> blocks = new ArrayList<>();
        for (int block = 0; block < BLOCKS; block++) {
            BlockPlacement placed = placement.place(title, block, array, generator(block));
            assertThat(placed.problem(layout, array))
                    .as("what is wrong with block %d", block)
                    .isEmpty();
            assertThat(placed.targets())
                    .allMatch(target -> array.disks().get(target.disk()).hasRoom(), "is on a disk with room");
            blocks.add(placed);
        }
        return blocks;
    }

    private static RandomGenerator generator(int block) {
        return new SplittableRandom(block);
    }
}
