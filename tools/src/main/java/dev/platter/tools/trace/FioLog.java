package dev.platter.tools.trace;

import dev.platter.devices.UserText;
import dev.platter.devices.text.Cells;
import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * fio's iolog. Version 3 stamps each line in microseconds. Version 2 has {@code wait} lines, which fio's code takes as
 * milliseconds since the start, whatever its manual says.
 */
final class FioLog implements LineReader {
    private static final Pattern HEADER = Pattern.compile("(?i)fio\\s+version\\s+([23])\\s+iolog");
    private static final Set<String> FILE_ACTIONS = Set.of("add", "open", "close");

    private final Cells words = Cells.spaced();
    private final Remarks remarks;
    private final Optional<String> header;
    private final Timestamps micros = new Timestamps("us");
    private boolean stamped;
    private long waitedNanos;

    FioLog(List<String> head, Remarks remarks) {
        this.remarks = remarks;
        header = head.stream().filter(HEADER.asMatchPredicate()).findFirst();
        stamped = head.get(head.size() / 2).matches("\\d+\\s.*");
    }

    @Override
    public Optional<String> header() {
        return header;
    }

    @Override
    public @Nullable TraceEntry read(String line) {
        Matcher version = HEADER.matcher(line);
        if (version.matches()) {
            stamped = version.group(1).equals("3");
            return null;
        }
        List<String> all = words.split(line);
        List<String> fields = all.subList(stamped ? 1 : 0, all.size());
        int count = fields.size();
        if (count >= 2 && FILE_ACTIONS.contains(fields.getLast().toLowerCase(Locale.ROOT))) {
            return null;
        }
        if (count < 4) {
            throw new IllegalArgumentException("it needs a file, an action, an offset and a length");
        }
        // A file's name may have spaces, so fields count from the right.
        String file = String.join(" ", fields.subList(0, count - 3));
        String action = fields.get(count - 3).toLowerCase(Locale.ROOT);
        long offset = words.integer(fields.get(count - 2));
        long length = words.integer(fields.get(count - 1));
        return switch (action) {
            case "read", "write" ->
                remarks.request(
                        stamped ? micros.nanos(all.getFirst(), words) : waitedNanos,
                        file,
                        action.equals("write"),
                        offset,
                        length);
            case "wait" -> {
                waitedNanos = Math.max(waitedNanos, Timestamps.bounded(BigDecimal.valueOf(offset, -6)));
                yield null;
            }
            case "trim", "sync", "datasync", "sync_file_range" -> remarks.otherOperation();
            default -> throw new IllegalArgumentException("'" + UserText.excerpt(action) + "' is no action of fio's");
        };
    }
}
