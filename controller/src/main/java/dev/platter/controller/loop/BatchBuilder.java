package dev.platter.controller.loop;

import dev.platter.api.Batch;
import dev.platter.api.Fragment;
import dev.platter.api.Request;
import dev.platter.controller.block.Slot;
import dev.platter.controller.block.StoredBlock;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Describes blocks to a retrieval: their live fragments' times, on disks that may already have work. */
public final class BatchBuilder {
    private final List<Arm> arms;
    private final double[] loadMillis;
    private final List<Request> requests = new ArrayList<>();

    public BatchBuilder(List<Arm> arms) {
        this(arms, new double[arms.size()]);
    }

    BatchBuilder(List<Arm> arms, double[] loadMillis) {
        this.arms = arms;
        this.loadMillis = loadMillis.clone();
    }

    /** Counts a transfer at every slot of the block, as a write makes. */
    public void addLoad(StoredBlock block) {
        for (Slot slot : block.slots()) {
            loadMillis[slot.disk()] +=
                    arms.get(slot.disk()).profile().accessMillis(slot.offsetBytes(), block.fragmentBytes());
        }
    }

    /** Asks for the block from these of its slots, which must be enough. */
    public void addRequest(long stream, boolean starting, StoredBlock block, List<Slot> slots) {
        List<Fragment> fragments = new ArrayList<>(slots.size());
        for (Slot slot : slots) {
            double transferMillis =
                    arms.get(slot.disk()).profile().transferMillis(slot.offsetBytes(), block.fragmentBytes());
            fragments.add(new Fragment(slot.disk(), slot.offsetBytes(), block.fragmentBytes(), transferMillis));
        }
        requests.add(new Request(stream, block.title(), block.index(), starting, block.need(), fragments));
    }

    public Batch build() {
        return new Batch(
                IntStream.range(0, arms.size())
                        .mapToObj(disk -> arms.get(disk).asDisk(loadMillis[disk]))
                        .toList(),
                requests);
    }
}
