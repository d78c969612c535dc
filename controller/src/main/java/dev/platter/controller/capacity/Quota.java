package dev.platter.controller.capacity;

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
}
