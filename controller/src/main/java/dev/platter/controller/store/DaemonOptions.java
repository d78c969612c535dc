package dev.platter.controller.store;

import dev.platter.devices.WrongCallException;
import dev.platter.devices.units.Units;

/**
 * How a daemon runs.
 *
 * @param memoryBytes the budget for all buffers, the cache included
 * @param percentile under a barrier, the share of periods, in percent, that must stay within a block's playing time
 * @param shortestPeriodMillis a stream reads at least this much at a time, and asks this long before it runs dry
 * @param overlapping whether a disk may go straight on to the next period, which gives streams deadlines in place of quotas
 * @param readBytes how much a guaranteed stream reads at a time, or 0 to have that chosen
 */
public record DaemonOptions(
        long memoryBytes,
        long cacheBytes,
        double percentile,
        double shortestPeriodMillis,
        boolean overlapping,
        long seed,
        int readBytes) {
    public DaemonOptions {
        if (!(percentile >= 50 && percentile < 100)) {
            throw new WrongCallException("The percentile must be at least 50 and below 100, not " + percentile + ".");
        }
        if (cacheBytes >= memoryBytes) {
            throw new WrongCallException("The cache must be smaller than the memory budget of "
                    + Units.formatBytes(memoryBytes) + "; raise --memory, or lower --cache.");
        }
        if (shortestPeriodMillis < 1) {
            throw new WrongCallException("The shortest period must be at least 1ms.");
        }
    }

    public DaemonOptions(
            long memoryBytes,
            long cacheBytes,
            double percentile,
            double shortestPeriodMillis,
            boolean overlapping,
            long seed) {
        this(memoryBytes, cacheBytes, percentile, shortestPeriodMillis, overlapping, seed, 0);
    }
}
