package dev.platter.tools.trace;

import java.util.List;
import java.util.SplittableRandom;

/** What one line of a trace asks for. */
public sealed interface TraceEntry permits TraceRequest, Viewing {
    /** When it starts. A {@link Trace} counts from its first entry. */
    long timeNanos();

    /** The volume, file or URL. */
    String title();

    TraceEntry at(long otherNanos);

    /** The ranges that it reads or writes, in order. */
    List<TraceRequest> requests();

    /** A number from 0 up that stands for a title's name, the same in every run (FNV-1a). */
    static long idOf(String title) {
        long hash = 0xcbf29ce484222325L;
        for (int index = 0; index < title.length(); index++) {
            hash = (hash ^ title.charAt(index)) * 0x100000001b3L;
        }
        return new SplittableRandom(hash).nextLong() >>> 2;
    }
}
