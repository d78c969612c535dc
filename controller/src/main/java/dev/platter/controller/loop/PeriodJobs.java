package dev.platter.controller.loop;

import dev.platter.api.Batch;
import dev.platter.api.Fragment;
import dev.platter.api.Plan;
import dev.platter.controller.coding.Piece;
import dev.platter.controller.coding.Slot;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One period's jobs, from the batch that describes them to the transfers that its plan makes of them. A job leaves its
 * lane only when it is sent, so one that must wait is simply offered again.
 */
final class PeriodJobs {
    /** One request of the batch, and the reads that it serves. */
    private record Offer(List<BlockRead> reads, List<Slot> slots) {}

    private record BlockId(long title, long index) {}

    private final List<FixedJob> fixed = new ArrayList<>(0);
    private final List<Offer> offers = new ArrayList<>();
    private final Batch batch;
    private int hiccups;
    private boolean allDeferred = true;

    PeriodJobs(List<Job> jobs, List<Drive> drives, double[] backlogMillis, int backlogTransfers, boolean merging) {
        BatchBuilder builder = new BatchBuilder(drives, backlogMillis, backlogTransfers);
        Map<BlockId, Offer> offered = new HashMap<>();
        for (Job job : jobs) {
            switch (job) {
                case FixedJob each -> {
                    fixed.add(each);
                    builder.addLoad(each.block());
                    allDeferred = false;
                }
                case BlockRead read -> offer(read, drives, builder, merging ? offered : null);
            }
        }
        batch = builder.build();
    }

    Batch batch() {
        return batch;
    }

    /** The running streams' requests that the retrieval deferred. */
    int hiccups() {
        return hiccups;
    }

    boolean wasAllDeferred() {
        return allDeferred;
    }

    /** Hands the planned transfers over. */
    void send(Plan plan, double budgetMillis, Dispatcher dispatcher) {
        BitSet postponed = bestEffortOverBudget(plan, budgetMillis);
        for (int request = 0; request < offers.size(); request++) {
            if (plan.isDeferred(request)) {
                hiccups += (int) offers.get(request).reads().stream()
                        .filter(read -> read.lane().hasStarted() && !read.lane().isBestEffort())
                        .count();
            } else if (!postponed.get(request)) {
                send(plan, request, dispatcher);
            }
        }
        for (FixedJob job : fixed) {
            if (job.lane().claim(job)) {
                dispatcher.addFixed(job);
            }
        }
    }

    private void offer(BlockRead read, List<Drive> drives, BatchBuilder builder, @Nullable Map<BlockId, Offer> merged) {
        BlockId id = new BlockId(read.block().title(), read.block().index());
        Offer same = merged == null ? null : merged.get(id);
        List<Slot> slots = read.candidates(drives);
        if (same != null) {
            same.reads().add(read);
        } else if (slots.size() >= read.block().need()) {
            offers.add(new Offer(new ArrayList<>(List.of(read)), slots));
            builder.addRequest(read.lane().id(), !read.lane().hasStarted(), read.block(), slots);
            if (merged != null) {
                merged.put(id, offers.getLast());
            }
        } else if (read.lane().claim(read)) {
            read.giveUp();
            allDeferred = false;
        }
    }

    private void send(Plan plan, int request, Dispatcher dispatcher) {
        allDeferred = false;
        Offer offer = offers.get(request);
        BlockRead first = null;
        for (BlockRead read : offer.reads()) {
            if (!read.lane().claim(read)) {
                continue;
            }
            if (first == null) {
                first = read;
            } else {
                first.adopt(read);
            }
        }
        if (first != null) {
            dispatcher.addRead(
                    first, Piece.cut(first.block(), offer.slots(), fragment -> plan.fraction(request, fragment)));
        }
    }

    /** The intake only estimates. Here the plan is known, and best effort waits if its disk is over the budget. */
    private BitSet bestEffortOverBudget(Plan plan, double budgetMillis) {
        BitSet over = new BitSet();
        double[] savedMillis = new double[batch.disks().size()];
        // Best effort comes last in a batch; the first request stays, so that something always transfers.
        for (int request = offers.size() - 1;
                request > 0 && offers.get(request).reads().getFirst().lane().isBestEffort();
                request--) {
            List<Fragment> fragments = batch.requests().get(request).fragments();
            for (int index = 0; index < fragments.size(); index++) {
                int disk = fragments.get(index).disk();
                if (plan.fraction(request, index) > 0 && plan.finishMillis(disk) - savedMillis[disk] > budgetMillis) {
                    over.set(request);
                }
            }
            for (int index = 0; over.get(request) && index < fragments.size(); index++) {
                Fragment fragment = fragments.get(index);
                double share = plan.fraction(request, index);
                savedMillis[fragment.disk()] += share == 0
                        ? 0
                        : batch.disks().get(fragment.disk()).switchSlopeMillis() + share * fragment.transferMillis();
            }
        }
        return over;
    }
}
