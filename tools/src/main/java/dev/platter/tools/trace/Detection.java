package dev.platter.tools.trace;

import dev.platter.devices.PlatterException;
import dev.platter.devices.UserText;
import dev.platter.devices.WrongCallException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/** Finds a trace's format by letting every reader try its first lines. It never settles a doubt in silence. */
final class Detection {
    private static final int TRIED_LINES = 200;
    /** Block traces do not average so few requests a second, so whole times this far apart are no milliseconds. */
    private static final long UNLIKELY_GAP_NANOS = Duration.ofSeconds(10).toNanos();

    private static final String BY_HAND = "give --format (" + TraceFormat.names()
            + "), or map its time, title, op, offset and length, or its start, title, duration and rate, with --columns.";

    /** How one format fared: the lines that it found sound or bad, and the entries in them. */
    private record Trial(TraceFormat format, boolean hasHeader, int sound, int bad, List<TraceEntry> entries) {
        boolean fits() {
            return hasHeader || (!entries.isEmpty() && 2 * sound >= bad);
        }
    }

    private final List<String> head;
    private final String name;
    private final Remarks remarks;

    Detection(List<String> head, String name, Remarks remarks) {
        this.head = head;
        this.name = name;
        this.remarks = remarks;
    }

    TraceFormat format(Columns columns) {
        if (!columns.isEmpty()) {
            boolean viewings = columns.sources().containsKey(Role.RATE)
                    || trial(TraceFormat.SESSIONS, columns).hasHeader();
            return viewings ? TraceFormat.SESSIONS : isThesios(columns) ? TraceFormat.THESIOS : TraceFormat.CSV;
        }
        List<Trial> fitting = Arrays.stream(TraceFormat.values())
                .map(format -> trial(format, columns))
                .filter(Trial::fits)
                .toList();
        Optional<Trial> declared = fitting.stream()
                .filter(trial -> trial.hasHeader() && !isSimulatorFormat(trial.format()))
                .findFirst();
        if (declared.isPresent()) {
            return declared.get().format();
        }
        int most = fitting.stream().mapToInt(Trial::sound).max().orElseThrow(this::unknown);
        List<Trial> best =
                fitting.stream().filter(trial -> trial.sound() == most).toList();
        if (best.stream().noneMatch(Trial::hasHeader)
                && best.getFirst().format().hasColumns()) {
            refuseForeignHeader(best.getFirst().format());
        }
        if (best.stream().allMatch(trial -> isSimulatorFormat(trial.format()))) {
            return simulator(best.getFirst());
        }
        if (best.size() > 1) {
            throw ambiguous(
                    "fits more than one format",
                    best.stream().map(Trial::format).toList());
        }
        return best.getFirst().format() == TraceFormat.TENCENT
                ? tencent()
                : best.getFirst().format();
    }

    /** A mapping that overrides all of Thesios's columns fits any header, so the file must show some of its own. */
    private boolean isThesios(Columns columns) {
        return trial(TraceFormat.THESIOS, columns).hasHeader()
                && (trial(TraceFormat.THESIOS, Columns.NONE).hasHeader()
                        || !trial(TraceFormat.CSV, columns).hasHeader());
    }

    private static boolean isSimulatorFormat(TraceFormat format) {
        return format == TraceFormat.DISKSIM || format == TraceFormat.MQSIM;
    }

    private Trial trial(TraceFormat format, Columns columns) {
        Optional<LineReader> reader = format.reader(head, columns, new Remarks());
        List<TraceEntry> entries = new ArrayList<>();
        int sound = 0;
        int bad = 0;
        for (String line : reader.isPresent() ? head : List.<String>of()) {
            try {
                if (entries.size() + bad < TRIED_LINES && !reader.get().isComment(line)) {
                    Optional.ofNullable(reader.get().read(line)).ifPresent(entries::add);
                    sound++;
                }
            } catch (IllegalArgumentException | ArithmeticException | AmbiguityException _) {
                bad++;
            }
        }
        // These two have lines that no other format has, even where they hold no request.
        boolean unmistakable = (format == TraceFormat.WEBLOG || format == TraceFormat.BLKPARSE) && sound > bad;
        return new Trial(
                format, unmistakable || reader.flatMap(LineReader::header).isPresent(), sound, bad, entries);
    }

    /** Rows that only look like a known format's may be in any units. */
    private void refuseForeignHeader(TraceFormat lookalike) {
        String lastLine = head.get(Math.max(0, head.size() - 2));
        int width = Sheet.cellsLike(lastLine).splitIfSound(lastLine).size();
        for (String line : head.subList(0, Math.min(head.size(), Trace.MAX_TITLE_LINES))) {
            List<String> cells = Sheet.cellsLike(line).splitIfSound(line);
            if (!isSimulatorFormat(lookalike)
                    && cells.size() == width
                    && line.matches(".*[,;|\t].*")
                    && Sheet.isHeader(cells)) {
                throw new WrongCallException(name + " has rows like " + lookalike
                        + "'s under another header, so its units are unknown; give --format " + lookalike
                        + ", or map its columns with --columns.");
            }
        }
    }

    /** The two share their columns. DiskSim counts milliseconds and MQSim whole nanoseconds. */
    private TraceFormat simulator(Trial trial) {
        List<TraceEntry> asMillis = trial(TraceFormat.DISKSIM, Columns.NONE).entries();
        if (head.stream().anyMatch(line -> line.matches("\\d*[.,]\\d+\\s.*"))) {
            return TraceFormat.DISKSIM;
        }
        boolean tooSlowForMillis = trial(TraceFormat.MQSIM, Columns.NONE).sound() >= trial.sound()
                && (asMillis.size() < trial.entries().size()
                        || (asMillis.size() > 1
                                && asMillis.getLast().timeNanos() / (asMillis.size() - 1) > UNLIKELY_GAP_NANOS));
        if (!tooSlowForMillis) {
            throw ambiguous(
                    "may count milliseconds, as DiskSim does, or nanoseconds, as MQSim does",
                    List.of(TraceFormat.DISKSIM, TraceFormat.MQSIM));
        }
        remarks.say(
                "The times may be MQSim's nanoseconds or DiskSim's milliseconds. They are read as nanoseconds, since"
                        + " requests would else come over 10 s apart; settle it with --format mqsim or --format disksim.");
        return TraceFormat.MQSIM;
    }

    /** Five numbers say nothing of which code is a read, unless the first is a date in seconds. */
    private TraceFormat tencent() {
        if (head.stream().noneMatch(line -> line.matches("\"?1\\d{9}\\D.*"))) {
            throw new WrongCallException(
                    name + " has five numbers a row, which leaves open its units and whether 0 or 1 is a"
                            + " read; give --format tencent, or map its columns with --columns.");
        }
        remarks.say(
                "The rows look like Tencent's, so they are read in sectors and with 0 as a read; settle it with --format tencent, or with --columns.");
        return TraceFormat.TENCENT;
    }

    private PlatterException ambiguous(String why, List<TraceFormat> formats) {
        return new WrongCallException(name + " " + why + "; give "
                + formats.stream().map(format -> "--format " + format).collect(Collectors.joining(" or ")) + ".");
    }

    private PlatterException unknown() {
        return new PlatterException(
                head.getFirst().chars().anyMatch(each -> each < '\t')
                        ? name + " is not text; if blktrace wrote it, pipe in what blkparse makes of it."
                        : name + " starts with '" + UserText.excerpt(head.getFirst()) + "', and is in no known format; "
                                + BY_HAND);
    }
}
