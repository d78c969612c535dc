package dev.platter.controller.commit;

import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * The commits that claim slots for a change that is not decided yet. The catalog does not list those fragments, so a
 * snapshot must take them from the log.
 */
final class OpenClaims {
    private final NavigableMap<Long, Claim> byCommit = new TreeMap<>();

    /** One change's claim. */
    final class Claim implements AutoCloseable {
        private long commit = -1;

        /** In the transaction that makes the commit. */
        void madeIn(long claimingCommit) {
            synchronized (OpenClaims.this) {
                commit = claimingCommit;
                byCommit.put(commit, this);
            }
        }

        @Override
        public void close() {
            synchronized (OpenClaims.this) {
                byCommit.remove(commit, this);
            }
        }
    }

    Claim open() {
        return new Claim();
    }

    /** The latest commit, up to this one, that no open claim is part of or precedes. */
    synchronized long beforeOldest(long lastCommit) {
        return byCommit.isEmpty() ? lastCommit : Math.min(lastCommit, byCommit.firstKey() - 1);
    }
}
