package dev.platter.controller.loop;

import dev.platter.api.Batch;
import dev.platter.api.Fragment;
import dev.platter.api.Plan;
import dev.platter.api.Request;
import dev.platter.controller.block.Piece;
import dev.platter.controller.block.Slot;
import dev.platter.controller.block.StoredBlock;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Describes a period's jobs to the retrieval, and reads its plan back as pieces of fragments. */
final class BatchBuilder {
    private final List<Arm> arms;
    private final double[] loadMillis;
    private final List<Request> requests = new ArrayList<>();
    private final List<BlockRead> reads = new ArrayList<>();
    private final List<List<Slot>> offered = new ArrayList<>();

    BatchBuilder(List<Arm> arms) {
        this.arms = arms;
        this.loadMillis = new double[arms.size()];
    }

    /** Counts a write to every slot of the block. */
    void addLoad(StoredBlock block) {
        for (Slot slot : block.slots()) {
            loadMillis[slot.disk()] +=
                    arms.get(slot.disk()).profile().accessMillis(slot.offsetBytes(), block.fragmentBytes());
        }
    }

    /** Offers the read's live fragments, or ends it if they are too few. */
    void addRequest(BlockRead read) {
        StoredBlock block = read.block();
        List<Slot> slots = read.candidates(arms);
        if (slots.size() < block.need()) {
            read.giveUp();
            return;
        }
        List<Fragment> fragments = new ArrayList<>(slots.size());
        for (Slot slot : slots) {
            double transferMillis =
                    arms.get(slot.disk()).profile().transferMillis(slot.offsetBytes(), block.fragmentBytes());
            fragments.add(new Fragment(slot.disk(), slot.offsetBytes(), block.fragmentBytes(), transferMillis));
        }
        requests.add(new Request(
                read.lane().id(), block.title(), block.index(), !read.lane().hasStarted(), block.need(), fragments));
        reads.add(read);
        offered.add(slots);
    }

    Batch build() {
        return new Batch(
                IntStream.range(0, arms.size())
                        .mapToObj(disk -> arms.get(disk).asDisk(loadMillis[disk]))
                        .toList(),
                requests);
    }

    BlockRead readOf(int request) {
        return reads.get(request);
    }

    List<Piece> piecesOf(int request, Plan plan) {
        return Piece.cut(
                reads.get(request).block(), offered.get(request), fragment -> plan.fraction(request, fragment));
    }
}
