package dev.platter.controller.loop;

import dev.platter.controller.store.DiskErrors;
import java.util.function.ToLongFunction;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One disk's running counts. They outlive its {@link Drive}, which is made anew when the disk comes back. */
public final class ErrorCounts {
    private static final Logger LOG = LoggerFactory.getLogger(ErrorCounts.class);

    private DiskErrors counts;
    private long scrubbedErrors;
    private volatile String subject;

    public ErrorCounts(String subject, DiskErrors counts) {
        this.subject = subject;
        this.counts = counts;
    }

    /** How the log is to name the disk, at the start of a sentence. */
    public void setSubject(String text) {
        subject = text;
    }

    public synchronized DiskErrors get() {
        return counts;
    }

    public synchronized void clear() {
        counts = DiskErrors.NONE;
        scrubbedErrors = 0;
    }

    /** How many errors it had had when a scrub last checked everything. */
    public synchronized long scrubbedErrors() {
        return scrubbedErrors;
    }

    public synchronized void setScrubbedErrors(long errors) {
        scrubbedErrors = errors;
    }

    /** Whether it has had no error since then. */
    public synchronized boolean areAllScrubbed() {
        return scrubbedErrors == counts.errors();
    }

    /** Counts what the user has been told of already, so the log does not hear of it. */
    public void countQuietly(DiskErrors more) {
        add(more);
    }

    void countReadError(String cause) {
        count(new DiskErrors(1, 0, 0, 0, 0), DiskErrors::readErrors, cause);
    }

    public void countChecksumError() {
        count(new DiskErrors(0, 0, 1, 0, 0), DiskErrors::checksumErrors, "It gave wrong bytes.");
    }

    void countWriteError(String cause) {
        count(new DiskErrors(0, 1, 0, 0, 0), DiskErrors::writeErrors, cause);
    }

    void countStall() {
        add(new DiskErrors(0, 0, 0, 1, 0));
    }

    void countSlowWork(double seconds) {
        add(new DiskErrors(0, 0, 0, 0, seconds));
    }

    String subject() {
        return subject;
    }

    /** The log hears of the first, the second, the fourth and so on, so that a dying disk does not flood it. */
    private void count(DiskErrors one, ToLongFunction<DiskErrors> kind, String cause) {
        DiskErrors now = add(one);
        if (Long.bitCount(kind.applyAsLong(now)) == 1) {
            LOG.warn("{} has now had {}. {}", subject, now.describe(), cause);
        }
    }

    private synchronized DiskErrors add(DiskErrors more) {
        counts = counts.plus(more);
        return counts;
    }
}
