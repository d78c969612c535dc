package dev.platter.controller.loop;

/** When a troubled disk is tried next. The pause doubles with each relapse, and fades while the disk works. */
final class Backoff {
    private static final long FIRST_PAUSE_NANOS = 500_000_000L;
    private static final long LONGEST_PAUSE_NANOS = 30_000_000_000L;

    /** A disk that passes its probes and cannot do real work relapses sooner than this. */
    private static final double HALF_LIFE_NANOS = 1e9;

    private long pauseNanos;
    private long recoveredNanos;
    private long dueNanos;

    Backoff(long nowNanos) {
        recoveredNanos = nowNanos;
        dueNanos = nowNanos;
    }

    void noteTrouble(long nowNanos) {
        double keptNanos = (double) pauseNanos * Math.pow(0.5, (double) (nowNanos - recoveredNanos) / HALF_LIFE_NANOS);
        pauseNanos = Math.clamp((long) (2 * keptNanos), FIRST_PAUSE_NANOS, LONGEST_PAUSE_NANOS);
        dueNanos = nowNanos + pauseNanos;
    }

    void noteRecovery(long nowNanos) {
        recoveredNanos = nowNanos;
    }

    /** Whether a try is due, which the caller then makes. */
    boolean takeTurn(long nowNanos) {
        boolean due = nowNanos - dueNanos >= 0;
        dueNanos = due ? nowNanos + Math.max(FIRST_PAUSE_NANOS, pauseNanos) : dueNanos;
        return due;
    }
}
