package dev.platter.controller.loop;

import dev.platter.api.Batch;
import dev.platter.api.Plan;
import dev.platter.controller.coding.Piece;
import dev.platter.controller.coding.Slot;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/** One period's jobs, from the batch that describes them to the transfers that its plan makes of them. */
final class PeriodJobs {
    private record Offer(BlockRead read, List<Slot> slots) {}

    private record BlockId(long title, long index) {}

    private final List<Job> jobs;
    private final List<Offer> offers = new ArrayList<>();
    private final Batch batch;
    private int hiccups;
    private boolean allDeferred;

    PeriodJobs(List<Job> jobs, List<Drive> drives, double[] backlogMillis, int backlogTransfers, boolean merging) {
        this.jobs = jobs;
        BatchBuilder builder = new BatchBuilder(drives, backlogMillis, backlogTransfers);
        Map<BlockId, BlockRead> firstReads = new HashMap<>();
        for (Job job : jobs) {
            if (!(job instanceof BlockRead read)) {
                builder.addLoad(job.block());
                continue;
            }
            BlockRead first = merging
                    ? firstReads.get(
                            new BlockId(read.block().title(), read.block().index()))
                    : null;
            List<Slot> slots = read.candidates(drives);
            if (first != null) {
                first.adopt(read);
            } else if (slots.size() < read.block().need()) {
                read.giveUp();
            } else {
                if (merging) {
                    firstReads.put(
                            new BlockId(read.block().title(), read.block().index()), read);
                }
                offers.add(new Offer(read, slots));
                builder.addRequest(read.lane().id(), !read.lane().hasStarted(), read.block(), slots);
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

    /** Hands the planned transfers over, and returns to their lanes the reads that must wait. */
    void carryOut(Plan plan, double budgetMillis, Dispatcher dispatcher) {
        Set<Job> waiting = Collections.newSetFromMap(new IdentityHashMap<>());
        BitSet deferred = new BitSet();
        IntStream.range(0, offers.size()).filter(plan::isDeferred).forEach(deferred::set);
        trimBestEffort(plan, budgetMillis);
        for (int request : IntStream.range(0, offers.size()).toArray()) {
            Offer offer = offers.get(request);
            if (!plan.isDeferred(request)) {
                dispatcher.addRead(
                        offer.read(),
                        Piece.cut(offer.read().block(), offer.slots(), fragment -> plan.fraction(request, fragment)));
                continue;
            }
            for (BlockRead read : offer.read().separate()) {
                waiting.add(read);
                hiccups += deferred.get(request)
                                && read.lane().hasStarted()
                                && !read.lane().isBestEffort()
                        ? 1
                        : 0;
            }
        }
        for (Job job : jobs.reversed()) {
            if (waiting.contains(job)) {
                job.lane().putBack(job);
            }
        }
        jobs.stream()
                .filter(FixedJob.class::isInstance)
                .map(FixedJob.class::cast)
                .forEach(dispatcher::addFixed);
        allDeferred = waiting.size() == jobs.size();
    }

    /** The intake only estimates. Here the plan is known, and best effort leaves any disk that is over the budget. */
    private void trimBestEffort(Plan plan, double budgetMillis) {
        // Best effort comes last in a batch; the first request stays, so that something always moves.
        for (int request = offers.size() - 1;
                request > 0 && offers.get(request).read().lane().isBestEffort();
                request--) {
            List<Slot> slots = offers.get(request).slots();
            boolean over = false;
            for (int fragment = 0; fragment < slots.size(); fragment++) {
                over |= plan.fraction(request, fragment) > 0
                        && plan.finishMillis(slots.get(fragment).disk()) > budgetMillis;
            }
            for (int fragment = 0; over && fragment < slots.size(); fragment++) {
                plan.read(request, fragment, 0);
                plan.defer(request);
            }
        }
    }
}
