package dev.platter.tools.trace;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.platter.devices.PlatterException;
import dev.platter.devices.json.Json;
import dev.platter.devices.text.TextFile;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/** A trace that is read once, as entries in order of time from 0. Its memory does not grow with its length. */
public final class Trace implements AutoCloseable {
    public static final int MAX_LINE_CHARS = 1 << 16;

    /** How far out of order an entry may be, and still get its own time. */
    static final int SORTED_ENTRIES = 1 << 16;

    static final int MAX_TITLE_LINES = 10;

    private record Waiting(TraceEntry entry, long timeNanos, long place) implements Comparable<Waiting> {
        @Override
        public int compareTo(Waiting other) {
            return timeNanos != other.timeNanos
                    ? Long.compare(timeNanos, other.timeNanos)
                    : Long.compare(place, other.place);
        }
    }

    private final TextFile file;
    private final Remarks remarks = new Remarks();
    private final TraceLines lines;
    private final Queue<Waiting> window = new PriorityQueue<>();
    private final TraceStats stats = new TraceStats();
    private final long originNanos;
    private final boolean hasClock;
    private long entriesRead;
    private long lastNanos;
    private boolean atEnd;

    /** Takes over the file, and closes it. */
    public Trace(TextFile file, TraceOptions options) {
        this.file = file;
        try {
            lines = new TraceLines(file, options, remarks);
            fill();
        } catch (RuntimeException e) {
            file.close();
            throw e;
        }
        originNanos = window.isEmpty() ? 0 : window.element().timeNanos();
        hasClock = window.size() == 1
                || window.stream().anyMatch(each -> each.timeNanos() != originNanos || each.entry() instanceof Viewing);
    }

    public String name() {
        return file.name();
    }

    public TraceFormat format() {
        return lines.format();
    }

    /** False if its first entries all have the same time, as in an fio version 2 log without waits. */
    public boolean hasClock() {
        return hasClock;
    }

    /** Refuses a trace in which no entry is left. */
    public Trace requireEntries() {
        if (window.isEmpty()) {
            throw new PlatterException(
                    name() + " holds no read or write as " + format() + "; see what 'platter trace stats' says of it.");
        }
        return this;
    }

    /** Null at the end. */
    public @Nullable TraceEntry next() {
        Waiting first = window.poll();
        if (first == null) {
            return null;
        }
        fill();
        long timeNanos = first.timeNanos() - originNanos;
        if (timeNanos < lastNanos) {
            remarks.count("Entries over " + SORTED_ENTRIES + " places out of order, given the time of the one before");
        }
        lastNanos = Math.max(lastNanos, timeNanos);
        TraceEntry entry = first.entry().at(lastNanos);
        stats.add(entry);
        return entry;
    }

    /** Reads to the end, for the sake of the figures. */
    public Trace readAll() {
        TraceEntry entry = next();
        while (entry != null) {
            entry = next();
        }
        return this;
    }

    /** Of the entries taken so far. */
    public TraceStats stats() {
        return stats;
    }

    /** What was assumed or left out, a sentence each. */
    public List<String> notes() {
        return remarks.sentences();
    }

    public ObjectNode toJson() {
        ObjectNode json = Json.object().put("format", format().toString());
        stats.describe(json);
        json.put("skippedLines", lines.skippedLines()).put("ignoredLines", remarks.ignoredLines());
        return json;
    }

    @Override
    public void close() {
        file.close();
    }

    private void fill() {
        while (!atEnd && window.size() < SORTED_ENTRIES) {
            TraceEntry entry = lines.next();
            atEnd = entry == null;
            if (entry != null) {
                window.add(new Waiting(entry, entry.timeNanos(), entriesRead++));
            }
        }
    }
}
