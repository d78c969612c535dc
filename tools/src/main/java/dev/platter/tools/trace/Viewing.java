package dev.platter.tools.trace;

import java.util.Iterator;
import java.util.List;

/**
 * One viewer's session with one title.
 *
 * @param requests the stretches that are watched; each after the first follows a seek
 */
public record Viewing(long timeNanos, long bytesPerSecond, List<TraceRequest> requests, List<Pause> pauses)
        implements TraceEntry {
    /** A stop, once so many bytes have been watched. */
    public record Pause(long afterBytes, long nanos) {}

    /**
     * The part of a stretch that lies in one block. Its times count from the viewing's start, if nothing stalls.
     *
     * @param opens whether it is the first of its stretch
     */
    public record Part(long offsetBytes, long lengthBytes, long fromNanos, long toNanos, boolean opens) {}

    @Override
    public String title() {
        return requests.getFirst().title();
    }

    @Override
    public Viewing at(long otherNanos) {
        return new Viewing(otherNanos, bytesPerSecond, requests, pauses);
    }

    /** From its start to its end, pauses included. */
    public long durationNanos() {
        return nanosAfter(requests.stream().mapToLong(TraceRequest::lengthBytes).sum());
    }

    /** The parts in the order of play, made as they are asked for. */
    public Iterator<Part> parts(long blockBytes) {
        return new Iterator<>() {
            private int stretch;
            private long intoStretchBytes;
            private long watchedBytes;

            @Override
            public boolean hasNext() {
                return stretch < requests.size();
            }

            @Override
            public Part next() {
                TraceRequest range = requests.get(stretch);
                long offsetBytes = range.offsetBytes() + intoStretchBytes;
                long lengthBytes = Math.min(range.endBytes() - offsetBytes, blockBytes - offsetBytes % blockBytes);
                Part part = new Part(
                        offsetBytes,
                        lengthBytes,
                        nanosAfter(watchedBytes),
                        nanosAfter(watchedBytes + lengthBytes),
                        intoStretchBytes == 0);
                watchedBytes += lengthBytes;
                intoStretchBytes += lengthBytes;
                if (intoStretchBytes == range.lengthBytes()) {
                    stretch++;
                    intoStretchBytes = 0;
                }
                return part;
            }
        };
    }

    /** When so many bytes have been watched, from its start and if nothing stalls. */
    public long nanosAfter(long watchedBytes) {
        long nanos = Math.round(1e9 * watchedBytes / bytesPerSecond);
        for (Pause pause : pauses) {
            nanos += pause.afterBytes() <= watchedBytes && watchedBytes > 0 ? pause.nanos() : 0;
        }
        return nanos;
    }
}
