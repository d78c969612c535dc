package dev.platter.controller.admission;

import dev.platter.controller.content.Content;
import dev.platter.controller.loop.Lane;
import dev.platter.controller.loop.PeriodLoop;
import dev.platter.controller.plugin.PlannerSource;
import dev.platter.controller.store.DaemonOptions;
import dev.platter.controller.streams.MemoryShare;
import dev.platter.devices.ByteRange;
import dev.platter.devices.units.Units;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The thesis's rule, for a loop with a barrier. Each stream has a quota in every period, and a buffer of its own. */
final class PeriodGuarantees implements Guarantees {
    private final Capacity capacity;
    private final DaemonOptions options;
    private final MemoryBudget memory;
    private final Map<String, Integer> blocksByKind = new HashMap<>();
    private final NavigableMap<Double, Integer> streamsByPlayingMillis = new TreeMap<>();
    private volatile double limitMillis;

    PeriodGuarantees(Capacity capacity, DaemonOptions options, MemoryBudget memory) {
        this.capacity = capacity;
        this.options = options;
        this.memory = memory;
        this.limitMillis = options.shortestPeriodMillis();
    }

    @Override
    public boolean hasMemoryFor(Wish wish) {
        return bufferBytes(wish) <= memory.freeForStreams();
    }

    @Override
    public Optional<String> obstacle(Wish wish) {
        Load load = loadWith(wish);
        return capacity.carries(load)
                ? Optional.empty()
                : Optional.of("The disks cannot carry another stream at " + Units.formatBitRate(wish.bytesPerSecond())
                        + ": " + load.blocks() + " blocks a period would not be read within "
                        + Math.round(load.limitMillis()) + " ms");
    }

    @Override
    public Place add(Wish wish) {
        Quota quota = quotaFor(wish);
        MemoryBudget.Account account = memory.open(bufferBytes(wish));
        count(wish.kind(), quota, +1);
        return new Place() {
            @Override
            public Lane openLane(PeriodLoop loop) {
                return loop.openLane(quota.blocks(), Lane.Service.GUARANTEED);
            }

            @Override
            public Optional<MemoryShare> share() {
                return Optional.empty();
            }

            @Override
            public void giveUp() {
                account.close();
                count(wish.kind(), quota, -1);
            }
        };
    }

    @Override
    public boolean wouldBeCarriedBy(PlannerSource retrieval) {
        return capacity.wouldCarry(loadWith(null), retrieval);
    }

    /** It is kept short even for slow streams, since a new one may have to wait it out. */
    @Override
    public double limitMillis() {
        return limitMillis;
    }

    @Override
    public long neededBytes() {
        return memory.streamBytes();
    }

    @Override
    public long usedBytes() {
        return memory.streamBytes();
    }

    private ReadShape reads(Wish wish) {
        Content content = wish.content();
        return ReadShape.of(
                content, new ByteRange(0, content.sizeBytes()), ReadShape.streamReadBytes(content, options));
    }

    private Quota quotaFor(Wish wish) {
        return Quota.of(
                wish.bytesPerSecond(),
                reads(wish).readBytes(),
                Math.min(limitMillis, 2 * options.shortestPeriodMillis()));
    }

    private long bufferBytes(Wish wish) {
        return reads(wish).memoryBytes(quotaFor(wish).blocks());
    }

    private synchronized Load loadWith(@Nullable Wish more) {
        Map<String, Integer> blocks = new HashMap<>(blocksByKind);
        double playingMillis =
                streamsByPlayingMillis.isEmpty() ? Double.POSITIVE_INFINITY : streamsByPlayingMillis.firstKey();
        if (more != null) {
            Quota quota = quotaFor(more);
            blocks.merge(more.kind(), quota.blocks(), Integer::sum);
            playingMillis = Math.min(playingMillis, quota.playingMillis());
        }
        return new Load(blocks, playingMillis);
    }

    private synchronized void count(String kind, Quota quota, int sign) {
        addTo(blocksByKind, kind, sign * quota.blocks());
        addTo(streamsByPlayingMillis, quota.playingMillis(), sign);
        limitMillis = streamsByPlayingMillis.isEmpty()
                ? options.shortestPeriodMillis()
                : Math.min(streamsByPlayingMillis.firstKey(), 8 * options.shortestPeriodMillis());
    }

    private static <K> void addTo(Map<K, Integer> counts, K key, int amount) {
        counts.merge(key, amount, (before, more) -> before + more == 0 ? null : before + more);
    }
}
