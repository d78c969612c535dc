package dev.platter.tools.trace;

import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What a trace's reader assumed or left out, so that none of it happens in silence. */
final class Remarks {
    private final Set<String> sentences = new LinkedHashSet<>();
    private final Map<String, Long> counts = new LinkedHashMap<>();
    private long ignoredLines;

    void say(String sentence) {
        sentences.add(sentence);
    }

    /** Counts one more of a kind, which is named in fixed words. */
    void count(String kind) {
        counts.merge(kind, 1L, Long::sum);
    }

    /** Counts a sound line that cannot be replayed, and gives the reader its answer. */
    @Nullable
    TraceEntry ignore(String kind) {
        ignoredLines++;
        count("Left out, as " + kind);
        return null;
    }

    /** The request, or nothing if it has no bytes. */
    @Nullable
    TraceEntry request(long timeNanos, String title, boolean isWrite, long offsetBytes, long lengthBytes) {
        return lengthBytes == 0
                ? ignore("requests of no bytes")
                : new TraceRequest(timeNanos, title, isWrite, offsetBytes, lengthBytes);
    }

    /** Counts a trim, a sync or the like. */
    @Nullable
    TraceEntry otherOperation() {
        return ignore("neither reads nor writes");
    }

    long ignoredLines() {
        return ignoredLines;
    }

    List<String> sentences() {
        return Stream.concat(
                        sentences.stream(),
                        counts.entrySet().stream().map(count -> count.getKey() + ": " + count.getValue() + "."))
                .toList();
    }
}
