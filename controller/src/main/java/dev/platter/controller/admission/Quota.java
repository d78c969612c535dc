package dev.platter.controller.admission;

import dev.platter.controller.loop.Lane;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeSet;

/**
 * What a guaranteed stream gets in each period (thesis 6.3.1).
 *
 * @param playingMillis how long those blocks play, which no period may exceed
 */
public record Quota(int blocks, double playingMillis) {
    /** The fewest blocks that play for at least this long, so that a fast stream does not force short periods. */
    public static Quota of(long bytesPerSecond, int blockBytes, double shortestMillis) {
        double blockMillis = 1e3 * blockBytes / bytesPerSecond;
        int blocks = (int) Math.max(1, Math.ceil(shortestMillis / blockMillis - 1e-9));
        return new Quota(blocks, blocks * blockMillis);
    }

    /**
     * The quotas by rate, as the daemon gives them when slower streams come first: each later one fills the period
     * that it finds, up to twice the shortest.
     */
    public static Map<Long, Quota> slowestFirst(
            Collection<Long> bytesPerSecond, int blockBytes, double shortestMillis) {
        Map<Long, Quota> quotas = new LinkedHashMap<>();
        double periodMillis = 2 * shortestMillis;
        for (long rate : new TreeSet<>(bytesPerSecond)) {
            Quota quota = of(rate, blockBytes, quotas.isEmpty() ? shortestMillis : periodMillis);
            quotas.put(rate, quota);
            periodMillis = Math.min(periodMillis, quota.playingMillis());
        }
        return quotas;
    }

    /** The blocks that the stream's buffer holds: three for one a period, five for two. */
    public long bufferBlocks() {
        return Lane.bufferBlocks(blocks);
    }
}
