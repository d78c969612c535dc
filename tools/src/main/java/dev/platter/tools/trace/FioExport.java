package dev.platter.tools.trace;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.platter.devices.WrongCallException;
import dev.platter.devices.units.Units;
import java.io.IOException;
import java.io.Writer;
import java.util.Comparator;
import java.util.Iterator;
import java.util.OptionalLong;
import java.util.PriorityQueue;
import java.util.Queue;

/**
 * Writes a trace as an fio version 3 iolog. Every request goes to one file that the user names, so that no log can
 * lead fio to a disk whose name stood in the trace.
 */
public final class FioExport {
    /** fio holds a length in 32 bits, and a request in memory. */
    private static final long MAX_REQUEST_BYTES = 1L << 30;

    private static final int MAX_NAME_BYTES = 255;

    /** A viewing's next read. */
    private record Playing(Viewing viewing, Iterator<Viewing.Part> rest, Viewing.Part part) {
        long timeNanos() {
            return viewing.timeNanos() + part.fromNanos();
        }
    }

    private final String target;
    private final OptionalLong sizeBytes;
    private final Queue<Playing> playing = new PriorityQueue<>(Comparator.comparingLong(Playing::timeNanos));
    private long reachBytes;
    private long lastMicros;

    /** With a size, each title starts at a place of its own in the file, and offsets wrap around. */
    public FioExport(String target, OptionalLong sizeBytes) {
        if (!target.matches("[^\\s\\p{Cc}]+") || target.getBytes(UTF_8).length > MAX_NAME_BYTES) {
            throw new WrongCallException("fio cannot read a name with spaces or over " + MAX_NAME_BYTES
                    + " bytes; choose another --target.");
        }
        if (sizeBytes.orElse(Units.MIB) < Units.MIB) {
            throw new WrongCallException("--size must be at least 1MiB.");
        }
        this.target = target;
        this.sizeBytes = sizeBytes;
    }

    /** Returns the size that the file must have. */
    public long write(Trace trace, Writer out) throws IOException {
        out.write("fio version 3 iolog\n");
        line(out, 0, "add");
        line(out, 0, "open");
        for (TraceEntry entry = trace.next(); entry != null; entry = trace.next()) {
            playUntil(out, entry.timeNanos());
            switch (entry) {
                case TraceRequest request -> request(out, request);
                case Viewing viewing -> queue(viewing, viewing.parts(Units.MIB));
            }
        }
        playUntil(out, Long.MAX_VALUE);
        out.write(lastMicros + " " + target + " close\n");
        out.flush();
        return reachBytes;
    }

    private void playUntil(Writer out, long timeNanos) throws IOException {
        while (!playing.isEmpty() && playing.element().timeNanos() <= timeNanos) {
            Playing next = playing.remove();
            request(
                    out,
                    new TraceRequest(
                            next.timeNanos(),
                            next.viewing().title(),
                            false,
                            next.part().offsetBytes(),
                            next.part().lengthBytes()));
            queue(next.viewing(), next.rest());
        }
    }

    private void queue(Viewing viewing, Iterator<Viewing.Part> parts) {
        if (parts.hasNext()) {
            playing.add(new Playing(viewing, parts, parts.next()));
        }
    }

    private void request(Writer out, TraceRequest request) throws IOException {
        long roomBytes = sizeBytes.orElse(Long.MAX_VALUE) / Units.MIB * Units.MIB;
        long shiftBytes =
                sizeBytes.isPresent() ? TraceEntry.idOf(request.title()) % (roomBytes / Units.MIB) * Units.MIB : 0;
        for (long doneBytes = 0; doneBytes < request.lengthBytes(); ) {
            long lengthBytes = Math.min(request.lengthBytes() - doneBytes, Math.min(MAX_REQUEST_BYTES, roomBytes));
            long offsetBytes = (shiftBytes + request.offsetBytes() + doneBytes) % roomBytes;
            offsetBytes = offsetBytes + lengthBytes > roomBytes ? 0 : offsetBytes;
            line(out, request.timeNanos(), (request.isWrite() ? "write " : "read ") + offsetBytes + " " + lengthBytes);
            reachBytes = Math.max(reachBytes, offsetBytes + lengthBytes);
            doneBytes += lengthBytes;
        }
    }

    /** fio drops the gap after a line that is stamped 0, so stamps start at 1. */
    private void line(Writer out, long timeNanos, String action) throws IOException {
        lastMicros = 1 + timeNanos / 1000;
        out.write(lastMicros + " " + target + " " + action + "\n");
    }
}
