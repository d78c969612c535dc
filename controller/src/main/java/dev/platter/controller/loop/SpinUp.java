package dev.platter.controller.loop;

/** Tells a disk that may be spinning up from one that has stalled: it was idle, and has answered nothing since. */
final class SpinUp {
    /** Drives take 10 to 25 s. */
    private static final long LONGEST_NANOS = 30_000_000_000L;

    private static final long IDLE_NANOS = 1_000_000_000L;

    /** Time for it to work off what has gathered, and to pass a probe. */
    private static final long CATCHING_UP_NANOS = 2_000_000_000L;

    private long answeredNanos;
    private long askedNanos;
    private long caughtUpNanos;
    private boolean unproven;

    SpinUp(long nowNanos) {
        answeredNanos = nowNanos;
        caughtUpNanos = nowNanos;
    }

    /** For a disk that has no other work. */
    synchronized void noteWork(long nowNanos) {
        if (nowNanos - answeredNanos >= IDLE_NANOS) {
            suspect(nowNanos);
        }
    }

    /** It may have been asleep when it was given work at this time. */
    synchronized void suspect(long sinceNanos) {
        askedNanos = unproven ? askedNanos : sinceNanos;
        unproven = true;
    }

    synchronized void noteAnswer(long nowNanos, boolean failed) {
        caughtUpNanos =
                failed ? nowNanos : unproven && isLikely(nowNanos) ? nowNanos + CATCHING_UP_NANOS : caughtUpNanos;
        unproven = false;
        answeredNanos = nowNanos;
    }

    synchronized boolean hasAnsweredSince(long sinceNanos) {
        return answeredNanos - sinceNanos > 0;
    }

    synchronized boolean isLikely(long nowNanos) {
        long silentNanos = nowNanos - askedNanos;
        return (unproven && silentNanos >= Drive.STALL_NANOS && silentNanos < LONGEST_NANOS)
                || nowNanos - caughtUpNanos < 0;
    }
}
