package dev.platter.tools.simulate;

import dev.platter.api.Batch;
import dev.platter.controller.coding.StoredBlock;
import dev.platter.controller.loop.BatchBuilder;
import dev.platter.controller.loop.Drive;
import dev.platter.controller.plugin.Placer;
import dev.platter.devices.model.SimulatedDevice;
import dev.platter.tools.replay.SimulatedPlacement;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongSupplier;
import java.util.random.RandomGenerator;

/** Draws a scenario's batches through its placement. For one thread. */
final class BatchSource {
    private static final long TITLE_BLOCKS = 1L << 40;

    /** A batch, without the requests for blocks that the failed disks took with them. */
    record Drawn(Batch batch, int lostBlocks) {}

    private final Scenario scenario;
    private final SimulatedPlacement placement;
    private final List<Drive> drives;
    private final boolean successive;

    BatchSource(Scenario scenario) {
        this.scenario = scenario;
        placement = scenario.newPlacement();
        drives = scenario.disks().stream()
                .map(profile -> new Drive(new SimulatedDevice(profile.name(), profile), profile, true))
                .toList();
        successive = scenario.duplicatedShare() == Scenario.DuplicatedShare.FIXED
                && placement.layout().minFragments() < placement.layout().maxFragments();
    }

    /** With one stream more, a batch keeps the blocks that it had, so that a search over the streams sees little noise. */
    Drawn draw(long number) {
        BatchBuilder batch = new BatchBuilder(drives);
        LongSupplier reads = blockIndexes(number, 0);
        LongSupplier writes = blockIndexes(number, 1);
        int lostBlocks = 0;
        long stream = 0;
        for (Demand.Group group : scenario.demand().groups()) {
            for (int member = 0; member < group.streams(); member++, stream++) {
                for (int taken = 0; taken < group.quota().blocks(); taken++) {
                    boolean isRead = member < group.readers();
                    StoredBlock block = survivors(placement.block((isRead ? reads : writes).getAsLong()));
                    if (!isRead) {
                        batch.addLoad(block);
                    } else if (block.slots().size() < block.need()) {
                        lostBlocks++;
                    } else {
                        batch.addRequest(stream, false, block, block.slots());
                    }
                }
            }
        }
        return new Drawn(batch.build(), lostBlocks);
    }

    private LongSupplier blockIndexes(long batch, int series) {
        RandomGenerator random = Placer.randomFor(~scenario.seed(), batch, series);
        return successive
                ? new AtomicLong(random.nextLong(TITLE_BLOCKS))::getAndIncrement
                : () -> random.nextLong(TITLE_BLOCKS);
    }

    private StoredBlock survivors(StoredBlock block) {
        return scenario.failed().isEmpty()
                ? block
                : block.withSlots(block.slots().stream()
                        .filter(slot -> !scenario.failed().contains(slot.disk()))
                        .toList());
    }
}
