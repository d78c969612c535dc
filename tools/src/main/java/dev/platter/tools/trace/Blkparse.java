package dev.platter.tools.trace;

import dev.platter.devices.text.Cells;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * blkparse's default text: {@code maj,min cpu seq seconds pid action RWBS sector + count [command]}. One I/O shows up
 * under several actions, so for each device only the earliest action that the start of the file has is counted.
 */
final class Blkparse implements LineReader {
    /** Queued, issued, completed, inserted, allocated: the last two miss some I/Os. */
    private static final List<String> ACTIONS = List.of("Q", "D", "C", "I", "G");

    private static final Pattern DEVICE = Pattern.compile("\\d+,\\d+");
    private static final Pattern FLAGS = Pattern.compile("[A-Z]{1,8}");
    private static final Pattern SUMMARY = Pattern.compile(
            "(?i)(CPU\\d+ \\(|Total \\(|Reads? |Writes? |PC |IO unplugs|Throughput |Events \\(|Skips: |Input file ).*");
    private static final int ACTION = 5;
    private static final int SECTOR = 7;
    private static final int SECTOR_BYTES = 512;

    private final Cells words = Cells.spaced();
    private final Timestamps seconds = new Timestamps("s");
    private final Remarks remarks;
    private final Map<String, Integer> rankOfDevice = new HashMap<>();
    private final int usualRank;

    Blkparse(List<String> head, Remarks remarks) {
        this.remarks = remarks;
        for (String line : head) {
            List<String> fields = words.split(line.toUpperCase(Locale.ROOT));
            if (hasRange(fields) && ACTIONS.contains(fields.get(ACTION))) {
                rankOfDevice.merge(fields.getFirst(), ACTIONS.indexOf(fields.get(ACTION)), Math::min);
            }
        }
        usualRank =
                rankOfDevice.values().stream().min(Comparator.naturalOrder()).orElse(0);
        rankOfDevice.values().stream()
                .filter(rank -> rank > 0)
                .forEach(rank -> remarks.say("Where a device has no Q events at the start, its " + ACTIONS.get(rank)
                        + " events are counted."));
    }

    @Override
    public @Nullable TraceEntry read(String line) {
        List<String> fields = words.split(line.toUpperCase(Locale.ROOT));
        if (fields.size() <= ACTION + 1 || !DEVICE.matcher(fields.getFirst()).matches()) {
            if (SUMMARY.matcher(line).matches()) {
                return null;
            }
            throw new IllegalArgumentException(
                    "it needs a device, a CPU, a sequence, a time, a process, an action and flags");
        }
        long timeNanos = seconds.nanos(fields.get(3), words);
        String flags = fields.get(ACTION + 1);
        if (!FLAGS.matcher(fields.get(ACTION)).matches()
                || !FLAGS.matcher(flags).matches()) {
            throw new IllegalArgumentException("its action and flags must be letters");
        }
        if (!fields.get(ACTION).equals(ACTIONS.get(rankOfDevice.getOrDefault(fields.getFirst(), usualRank)))) {
            return null;
        }
        if (!line.endsWith("]")) {
            throw new IllegalArgumentException("it must end in [command]");
        }
        if (!hasRange(fields) || !(flags.contains("R") || flags.contains("W")) || flags.contains("D")) {
            return remarks.otherOperation();
        }
        return remarks.request(
                timeNanos,
                fields.getFirst(),
                flags.contains("W"),
                Math.multiplyExact(words.integer(fields.get(SECTOR)), SECTOR_BYTES),
                Math.multiplyExact(words.integer(fields.get(SECTOR + 2)), SECTOR_BYTES));
    }

    private static boolean hasRange(List<String> fields) {
        return fields.size() > SECTOR + 2 && fields.get(SECTOR + 1).equals("+");
    }
}
