package dev.platter.tools.trace;

import dev.platter.devices.PlatterException;
import dev.platter.devices.WrongCallException;
import dev.platter.devices.text.TextFile;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A trace's entries in the order of its lines. This is the one place that decides what a bad line leads to. */
final class TraceLines {
    /** Enough for blkparse to show which actions it has. */
    private static final int HEAD_LINES = 2000;

    private static final int HEAD_CHARS = 1 << 20;
    private static final Pattern NUMBER = Pattern.compile("(?<=^|[\\s,;|\"])\\d[\\d.]*+(?=$|[\\s,;|\"])");

    private record Line(long number, String text, boolean wasEnded) {}

    private final TextFile file;
    private final boolean skipBadLines;
    private final Remarks remarks;
    private final Deque<Line> ahead = new ArrayDeque<>();
    private final TraceFormat format;
    private final LineReader reader;
    private int titleLinesLeft = Trace.MAX_TITLE_LINES;
    private long skippedLines;

    TraceLines(TextFile file, TraceOptions options, Remarks remarks) {
        this.file = file;
        this.skipBadLines = options.skipBadLines();
        this.remarks = remarks;
        List<String> head = readHead();
        format = options.format() != null
                ? options.format()
                : new Detection(head, file.name(), remarks).format(options.columns());
        reader = format.reader(head, options.columns(), remarks)
                .orElseThrow(
                        () -> new WrongCallException(
                                file.name() + " lacks a column that " + format
                                        + (options.columns().isEmpty()
                                                ? " needs"
                                                : " needs (a length, at least) or that --columns names")
                                        + "; name each by its header or its number, as in --columns time=1:ms,offset=lba:sectors,length=size:bytes."));
        reader.header().ifPresent(header -> {
            while (!ahead.getFirst().text().equals(header)) {
                passOver(ahead.removeFirst());
            }
            titleLinesLeft = 0;
        });
    }

    TraceFormat format() {
        return format;
    }

    long skippedLines() {
        return skippedLines;
    }

    /** Null at the end. */
    @Nullable
    TraceEntry next() {
        for (Line line = nextLine(); line != null; line = nextLine()) {
            try {
                TraceEntry entry = reader.isComment(line.text()) ? null : reader.read(line.text());
                if (entry != null) {
                    titleLinesLeft = 0;
                    return entry;
                }
            } catch (IllegalArgumentException e) {
                bad(line, String.valueOf(e.getMessage()));
            } catch (ArithmeticException _) {
                bad(line, "a number in it is too large");
            } catch (AmbiguityException e) {
                throw new WrongCallException(
                        "On line " + line.number() + " of " + file.name() + ", " + e.getMessage() + ".", e);
            }
        }
        return null;
    }

    private void bad(Line line, String reason) {
        if (titleLinesLeft > 0 && looksLikeTitle(line)) {
            titleLinesLeft--;
            passOver(line);
        } else if (!line.wasEnded() && line.number() > 1) {
            skippedLines++;
            remarks.say("Line " + line.number() + ", the last, is cut off and was left out.");
        } else if (!skipBadLines) {
            throw new PlatterException("Line " + line.number() + " of " + file.name() + " is no " + format + " line: "
                    + reason + "; correct it, or give --skip-bad-lines.");
        } else {
            if (skippedLines++ == 0) {
                remarks.say("The first bad line is line " + line.number() + ": " + reason + ".");
            }
            remarks.count("Bad lines skipped");
        }
    }

    private static boolean looksLikeTitle(Line line) {
        return !Character.isDigit(line.text().charAt(0))
                && NUMBER.matcher(line.text()).results().count() < 2;
    }

    private void passOver(Line title) {
        if (!title.text().startsWith("#")) {
            remarks.count("Lines above the data, taken as a title");
        }
    }

    private List<String> readHead() {
        for (long chars = 0; ahead.size() < HEAD_LINES && chars < HEAD_CHARS; ) {
            Line line = readLine();
            if (line == null) {
                break;
            }
            ahead.add(line);
            chars += line.text().length();
        }
        if (ahead.isEmpty()) {
            throw new PlatterException(file.name() + " is empty; name a trace.");
        }
        return ahead.stream().map(Line::text).toList();
    }

    private @Nullable Line nextLine() {
        return ahead.isEmpty() ? readLine() : ahead.removeFirst();
    }

    /** Passes over blank lines, and a spreadsheet's empty rows. Tabs stay, since they may part empty cells. */
    private @Nullable Line readLine() {
        for (String text = file.nextLine(); text != null; text = file.nextLine()) {
            int first = 0;
            while (first < text.length() && " \t,;|\"\f".indexOf(text.charAt(first)) >= 0) {
                first++;
            }
            if (first < text.length() && !text.isBlank()) {
                boolean keepsTabs = text.startsWith("\t") && text.indexOf('\t', first) > 0;
                return new Line(
                        file.lineNumber(), keepsTabs ? text.stripTrailing() : text.strip(), file.lineWasEnded());
            }
        }
        return null;
    }
}
