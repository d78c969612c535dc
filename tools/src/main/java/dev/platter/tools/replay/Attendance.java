package dev.platter.tools.replay;

import com.fasterxml.jackson.databind.node.ObjectNode;

/** What the viewers of a workload in rounds got, beyond what every {@link Tally} counts. */
public final class Attendance {
    private Programme.Stock stock;
    private long newCopies;
    private long starts;
    private long delayedStarts;
    private long blocksDue;
    private int peakStreams;

    Attendance(Programme.Stock stock) {
        this.stock = stock;
    }

    void restock(Programme.Stock next) {
        stock = next;
        newCopies += next.newCopies();
    }

    void countStart() {
        starts++;
    }

    void countDelayedStart() {
        delayedStarts++;
    }

    void countBlockDue() {
        blocksDue++;
    }

    void countStreams(int streams) {
        peakStreams = Math.max(peakStreams, streams);
    }

    /** The latest programme. */
    public Programme.Stock stock() {
        return stock;
    }

    /** The copies that revisions have written. */
    public long newCopies() {
        return newCopies;
    }

    /** Viewings that began, and resumptions after a pause. */
    public long starts() {
        return starts;
    }

    /** Those that were not served in their first round. */
    public long delayedStarts() {
        return delayedStarts;
    }

    /** The blocks that viewers played or missed. */
    public long blocksDue() {
        return blocksDue;
    }

    public int peakStreams() {
        return peakStreams;
    }

    void describe(ObjectNode json) {
        json.put("starts", starts)
                .put("delayedStarts", delayedStarts)
                .put("blocksDue", blocksDue)
                .put("peakStreams", peakStreams)
                .put("singleCopyTitles", stock.singleCopyTitles())
                .put("roomPerTitle", stock.roomPerTitle())
                .put("newCopies", newCopies);
    }
}
