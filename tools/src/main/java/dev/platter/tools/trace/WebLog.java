package dev.platter.tools.trace;

import dev.platter.devices.text.Cells;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The common and combined logs of nginx and Apache. Only a GET that was answered with a title's bytes is a read. */
final class WebLog implements LineReader {
    private static final Pattern LINE = Pattern.compile(
            "([^\\[]*+)\\[([^\\]]{8,40})\\]\\s++\"((?:[^\"\\\\]++|\\\\.)*+)\"\\s++(\\d{3})\\s++(\\d++|-)(\\s.*)?",
            Pattern.DOTALL);
    private static final Pattern RANGE = Pattern.compile("(?i)[\\s\"=]bytes[= ](\\d{1,18})-");
    private static final int REMEMBERED_READERS = 50_000;

    private final Cells words = Cells.spaced();
    private final Timestamps dates = new Timestamps("");
    private final Remarks remarks;
    private final LinkedHashMap<Long, Long> endOfLastRange = new LinkedHashMap<>();

    WebLog(Remarks remarks) {
        this.remarks = remarks;
    }

    @Override
    public @Nullable TraceEntry read(String line) {
        Matcher fields = LINE.matcher(line);
        if (!fields.matches()) {
            throw new IllegalArgumentException("it needs a [date], a \"request\", a status and a size");
        }
        long timeNanos = dates.nanos(fields.group(2).strip(), words);
        List<String> request = words.split(fields.group(3));
        boolean partial = fields.group(4).equals("206");
        if (request.size() < 2 || !request.getFirst().equalsIgnoreCase("GET")) {
            return remarks.ignore("requests other than GET");
        }
        if (!partial && !fields.group(4).equals("200")) {
            return remarks.ignore("answers other than 200 and 206");
        }
        String title = request.get(1).split("\\?", 2)[0];
        long lengthBytes = fields.group(5).equals("-") ? 0 : words.integer(fields.group(5));
        return remarks.request(
                timeNanos, title, false, partial ? rangeStart(fields, title, lengthBytes) : 0, lengthBytes);
    }

    /** The usual formats do not log the range, and a client mostly goes on where it left off. */
    private long rangeStart(Matcher fields, String title, long lengthBytes) {
        Matcher range = RANGE.matcher(Objects.requireNonNullElse(fields.group(6), ""));
        if (range.find()) {
            return Long.parseLong(range.group(1));
        }
        remarks.count("206 answers without a logged range, taken to go on where the client's last one ended");
        long reader = TraceEntry.idOf(fields.group(1) + title);
        long startBytes = endOfLastRange.getOrDefault(reader, 0L);
        endOfLastRange.putLast(reader, startBytes + Math.min(lengthBytes, TraceRequest.MAX_LENGTH_BYTES));
        if (endOfLastRange.size() > REMEMBERED_READERS) {
            endOfLastRange.pollFirstEntry();
        }
        return startBytes;
    }
}
