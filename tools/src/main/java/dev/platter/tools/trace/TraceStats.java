package dev.platter.tools.trace;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.HdrHistogram.Histogram;

/** A trace's figures, in bounded memory. Each stretch of a viewing counts as one read. */
public final class TraceStats {
    private static final int MAX_TITLES = 100_000;

    /** How far into a title the trace reaches, and where its last request ended. */
    private static final class Reach {
        long endBytes;
        long lastEndBytes = -1;
    }

    private final Map<Long, Reach> reachOfTitle = new HashMap<>();
    private final Histogram lengths = new Histogram(3);
    private long entries;
    private long reads;
    private long writes;
    private long readBytes;
    private long writeBytes;
    private long sequential;
    private long viewings;
    private long pauses;
    private long endNanos;
    private long second;
    private long inSecond;
    private long peakPerSecond;
    private boolean titlesAreCapped;

    void add(TraceEntry entry) {
        entries++;
        endNanos = Math.max(endNanos, entry.timeNanos());
        if (entry instanceof Viewing viewing) {
            viewings++;
            pauses += viewing.pauses().size();
            endNanos = Math.max(endNanos, viewing.timeNanos() + viewing.durationNanos());
        }
        inSecond = entry.timeNanos() / 1_000_000_000 == second ? inSecond + 1 : 1;
        second = entry.timeNanos() / 1_000_000_000;
        peakPerSecond = Math.max(peakPerSecond, inSecond);
        Reach reach = reachOfTitle.computeIfAbsent(
                TraceEntry.idOf(entry.title()), _ -> reachOfTitle.size() < MAX_TITLES ? new Reach() : null);
        titlesAreCapped |= reach == null;
        for (TraceRequest request : entry.requests()) {
            add(request, Objects.requireNonNullElseGet(reach, Reach::new));
        }
    }

    private void add(TraceRequest request, Reach reach) {
        if (request.isWrite()) {
            writes++;
            writeBytes += request.lengthBytes();
        } else {
            reads++;
            readBytes += request.lengthBytes();
        }
        lengths.recordValue(request.lengthBytes());
        sequential += request.offsetBytes() == reach.lastEndBytes ? 1 : 0;
        reach.lastEndBytes = request.endBytes();
        reach.endBytes = Math.max(reach.endBytes, request.endBytes());
    }

    /** Requests and viewings. */
    public long entries() {
        return entries;
    }

    public long writes() {
        return writes;
    }

    public long readBytes() {
        return readBytes;
    }

    public long writeBytes() {
        return writeBytes;
    }

    /** From the first entry to the last, or to the end of the last viewing. */
    public double durationSeconds() {
        return endNanos / 1e9;
    }

    /** The size that the titles must have together, for every request to lie within its own. */
    public long extentBytes() {
        return (long) reachOfTitle.values().stream()
                .mapToDouble(reach -> reach.endBytes)
                .sum();
    }

    public long medianLengthBytes() {
        return lengths.lowestEquivalentValue(lengths.getValueAtPercentile(50));
    }

    void describe(ObjectNode json) {
        json.put("reads", reads)
                .put("writes", writes)
                .put("readBytes", readBytes)
                .put("writeBytes", writeBytes)
                .put("durationSeconds", durationSeconds())
                .put("peakRequestsPerSecond", peakPerSecond)
                .put("medianRequestBytes", medianLengthBytes())
                .put("sequentialShare", (double) sequential / Math.max(1, reads + writes))
                .put("titles", reachOfTitle.size())
                .put("titlesAreCapped", titlesAreCapped)
                .put("extentBytes", extentBytes())
                .put("viewings", viewings)
                .put("pauses", pauses)
                .put("seeks", reads + writes - entries);
    }
}
