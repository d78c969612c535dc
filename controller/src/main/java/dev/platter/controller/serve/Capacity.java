package dev.platter.controller.serve;

import static java.util.Objects.requireNonNull;

import dev.platter.api.Batch;
import dev.platter.api.Retrieval;
import dev.platter.controller.array.DiskArray;
import dev.platter.controller.coding.Slot;
import dev.platter.controller.coding.StoredBlock;
import dev.platter.controller.capacity.PeriodModel;
import dev.platter.controller.catalog.StoredTitle;
import dev.platter.controller.loop.Drive;
import dev.platter.controller.loop.BatchBuilder;
import dev.platter.controller.loop.PlanTimes;
import dev.platter.controller.plugin.Planner;
import dev.platter.controller.plugin.Plugins;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Tells whether the disks can carry a load, by planning batches of the array's own blocks. It tries a larger load
 * first and remembers every answer, so that most streams are admitted or refused without any planning.
 */
final class Capacity {
    private static final double[] TRIED_FIRST = {4, 1.5, 1.1, 1.02, 1};
    private static final int MIN_BATCHES = 300;
    private static final int MAX_BATCHES = 5000;

    /** A few batches settle a load that is far from the limit, even under a retrieval whose periods vary widely. */
    private static final int GLANCE_BATCHES = 10;

    private static final double CLEARLY_WITHIN = 0.5;
    private static final double CLEARLY_BEYOND = 1.1;

    /** A client waits for the answer. The retrievals that plan slowly are those whose periods vary least. */
    private static final long DECISION_NANOS = 300_000_000;

    private static final int MAX_REQUESTS_A_DISK = 5000;
    private static final int POOL_RUNS = 64;
    private static final int POOL_RUN_BLOCKS = 64;
    private static final int REMEMBERED = 64;

    /** A sample of the blocks of one placement, and how many there were in all. */
    private record Pool(List<StoredBlock> blocks, long total) {}

    private final DiskArray array;
    private final ActiveRetrieval activeRetrieval;
    private final DaemonOptions options;
    private final Map<String, Pool> pools = new HashMap<>();
    private final Deque<Load> carried = new ArrayDeque<>();
    private final Deque<Load> refused = new ArrayDeque<>();
    private List<Object> circumstances = List.of();
    private long pooledCommit = -1;

    Capacity(DiskArray array, ActiveRetrieval activeRetrieval, DaemonOptions options) {
        this.array = array;
        this.activeRetrieval = activeRetrieval;
        this.options = options;
    }

    /** Under the retrieval and the disks that are in use now. */
    synchronized boolean carries(Load load) {
        renew(load);
        if (carried.stream().anyMatch(load::isWithin)) {
            return true;
        }
        for (double factor : TRIED_FIRST) {
            Load tried = load.scaled(factor);
            if (refused.stream().noneMatch(known -> known.isWithin(tried))) {
                boolean fits = fits(tried, activeRetrieval.shareLease());
                Deque<Load> answers = fits ? carried : refused;
                answers.addFirst(tried);
                if (answers.size() > REMEMBERED) {
                    answers.removeLast();
                }
                if (fits) {
                    return true;
                }
            }
        }
        return false;
    }

    /** Under another retrieval. */
    synchronized boolean wouldCarry(Load load, Plugins.Lease<Retrieval> retrieval) {
        renew(load);
        return load.blocks() == 0 || fits(load, Optional.of(retrieval.share()));
    }

    /** Forgets where blocks were, after they have moved. */
    synchronized void forget() {
        pools.clear();
        circumstances = List.of();
    }

    private void renew(Load load) {
        long commit = array.catalog().lastCommit();
        if (commit != pooledCommit
                || !pools.keySet().containsAll(load.blocksByPlacement().keySet())) {
            pooledCommit = commit;
            Map<String, List<StoredTitle>> titlesByKind = array.catalog().titles().all().stream()
                    .filter(title -> title.bytesPerSecond() > 0 && title.sizeBytes() > 0)
                    .filter(title -> load.blocksByPlacement().containsKey(Load.kindOf(title))
                            || pools.containsKey(Load.kindOf(title)))
                    .collect(Collectors.groupingBy(Load::kindOf));
            // A removed title may still be playing.
            pools.keySet()
                    .removeIf(kind -> !titlesByKind.containsKey(kind)
                            && !load.blocksByPlacement().containsKey(kind));
            titlesByKind.forEach(this::renewPool);
        }
        List<Object> now = List.of(
                activeRetrieval.version(), array.drives().stream().map(Drive::isLive).toList());
        if (!now.equals(circumstances)) {
            circumstances = now;
            carried.clear();
            refused.clear();
        }
    }

    private void renewPool(String placement, List<StoredTitle> titles) {
        NavigableMap<Long, StoredTitle> byFirstBlock = new TreeMap<>();
        long total = 0;
        for (StoredTitle title : titles) {
            byFirstBlock.put(total, title);
            total += title.blockCount(array.blockBytes());
        }
        Pool known = pools.get(placement);
        if (known != null && Math.abs(total - known.total()) <= known.total() / 4) {
            return;
        }
        List<StoredBlock> blocks = new ArrayList<>();
        for (int run = 0; run < POOL_RUNS; run++) {
            long first = total * run / POOL_RUNS;
            for (long index = first;
                    index < Math.min(first + POOL_RUN_BLOCKS, total * (run + 1) / POOL_RUNS);
                    index++) {
                Map.Entry<Long, StoredTitle> holder = requireNonNull(byFirstBlock.floorEntry(index));
                StoredBlock block = array.catalog().blockMaps().block(holder.getValue(), index - holder.getKey());
                blocks.add(new StoredBlock(
                        block.title(),
                        block.index(),
                        array.blockBytes(),
                        0,
                        block.need(),
                        block.fragmentCount(),
                        block.slots()));
            }
        }
        pools.put(placement, new Pool(blocks, total));
        circumstances = List.of();
    }

    private boolean fits(Load load, Optional<Plugins.Lease<Retrieval>> lease) {
        List<Drive> drives = array.drives();
        if (load.blocks() > MAX_REQUESTS_A_DISK * drives.size()) {
            lease.ifPresent(Plugins.Lease::close);
            return false;
        }
        int wanted = Math.clamp((long) (3 / (1 - options.percentile() / 100)), MIN_BATCHES, MAX_BATCHES);

        RandomGenerator random = new SplittableRandom(options.seed());
        try (GuardedRetrieval guarded = lease.map(each -> new GuardedRetrieval(each, options.seed(), _ -> {}))
                .orElse(null)) {
            PeriodModel model = new PeriodModel(
                    new Planner("admission", guarded != null ? guarded::planWithSecondChance : new Fallback()),
                    PlanTimes.of(drives));
            IntToDoubleFunction periodMillis = batches -> model.percentileMillis(
                    Stream.generate(() -> draw(load, drives, random))
                            .limit(batches)
                            .iterator(),
                    options.percentile());
            long startNanos = System.nanoTime();
            double glanceMillis = periodMillis.applyAsDouble(GLANCE_BATCHES);
            if (glanceMillis < CLEARLY_WITHIN * load.limitMillis()
                    || glanceMillis > CLEARLY_BEYOND * load.limitMillis()) {
                return glanceMillis < load.limitMillis();
            }
            long affordable = GLANCE_BATCHES * DECISION_NANOS / (System.nanoTime() - startNanos);
            return PeriodModel.fits(
                    periodMillis.applyAsDouble(Math.clamp(affordable, 3 * GLANCE_BATCHES, wanted)), load.limitMillis());
        }
    }

    private Batch draw(Load load, List<Drive> drives, RandomGenerator random) {
        BatchBuilder batch = new BatchBuilder(drives);
        long stream = 0;
        for (Map.Entry<String, Integer> share : load.blocksByPlacement().entrySet()) {
            List<StoredBlock> pool =
                    pools.getOrDefault(share.getKey(), new Pool(List.of(), 0)).blocks();
            for (int drawn = 0; drawn < share.getValue() && !pool.isEmpty(); drawn++) {
                StoredBlock block = pool.get(random.nextInt(pool.size()));
                List<Slot> live = block.slots().stream()
                        .filter(slot -> drives.get(slot.disk()).isLive())
                        .toList();
                // A block with no other source is read from a disk that is out, so that still costs its time.
                List<Slot> usable = live.size() >= block.need()
                        ? live
                        : block.slots().stream()
                                .filter(slot -> drives.get(slot.disk()).health() != Drive.Health.MISSING)
                                .toList();
                if (usable.size() >= block.need()) {
                    batch.addRequest(stream++, false, block, usable);
                }
            }
        }
        return batch.build();
    }
}
