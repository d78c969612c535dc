package dev.platter.tools.trace;

import dev.platter.devices.UserText;
import java.math.RoundingMode;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** One request a row. The published block traces differ only in their {@link Dialect}. */
final class RequestCsv implements LineReader {
    /**
     * One kind of such files.
     *
     * @param usualHeader the columns of a file that has no header; empty if it must have one
     */
    record Dialect(String usualHeader, Columns columns, List<Quirk> quirks) {
        Dialect(String usualHeader, String columns, Quirk... quirks) {
            this(usualHeader, columns.isEmpty() ? Columns.NONE : Columns.parse(columns), List.of(quirks));
        }
    }

    enum Quirk {
        /** A row may have further cells. */
        WIDER_ROWS,
        /** The op is a set of flags in hexadecimal, of which the lowest means a read. */
        OP_FLAGS,
        /** Times are dates, or else seconds. */
        SECONDS_OR_DATES
    }

    private static final Set<String> READS = Set.of("r", "rd", "read", "get");
    private static final Set<String> WRITES = Set.of("w", "wr", "write", "put");
    private static final Set<String> OTHERS =
            Set.of("trim", "discard", "unmap", "flush", "sync", "fsync", "datasync", "open", "close", "delete");

    private final Sheet sheet;
    private final Dialect dialect;
    private final Map<String, Boolean> writeByCode;
    private final Timestamps times;
    private final OptionalLong offsetUnit;
    private final OptionalLong lengthUnit;
    private final Remarks remarks;

    private RequestCsv(Sheet sheet, Dialect dialect, Columns columns, List<String> head, Remarks remarks) {
        this.sheet = sheet;
        this.dialect = dialect;
        this.remarks = remarks;
        writeByCode = new HashMap<>(columns.writeByCode());
        // Of the codes 0 and 1, naming one names both.
        columns.writeByCode().forEach((code, isWrite) -> {
            if (code.matches("[01]") && !columns.writeByCode().containsValue(!isWrite)) {
                writeByCode.putIfAbsent(code.equals("0") ? "1" : "0", !isWrite);
            }
        });
        times = sheet.timestamps(
                head, dialect.quirks().contains(Quirk.SECONDS_OR_DATES) ? Timestamps.LIKELY_SECONDS : "");
        offsetUnit = Measures.bytes(sheet.unit(Role.OFFSET, ""));
        lengthUnit = Measures.bytes(sheet.unit(Role.LENGTH, ""));
        Map.of(
                        Role.TITLE,
                        "all requests are of one title",
                        Role.OP,
                        "every row is a read",
                        Role.OFFSET,
                        "every request starts at 0",
                        Role.TIME,
                        "the trace has no clock")
                .entrySet()
                .stream()
                .filter(absent -> !sheet.has(absent.getKey()))
                .sorted(Map.Entry.comparingByKey())
                .forEach(absent -> remarks.say("No column is known as " + absent.getKey() + ", so " + absent.getValue()
                        + "; if there is one, name it with --columns."));
    }

    static Optional<LineReader> open(Dialect dialect, List<String> head, Columns chosen, Remarks remarks) {
        Columns columns = chosen.over(dialect.columns());
        Set<Role> required = columns.isEmpty() ? Set.of(Role.TIME, Role.OFFSET, Role.LENGTH) : Set.of(Role.LENGTH);
        return Sheet.find(head, columns, required, dialect.usualHeader())
                .map(sheet -> new RequestCsv(sheet, dialect, columns, head, remarks));
    }

    @Override
    public Optional<String> header() {
        return sheet.header();
    }

    @Override
    public boolean isComment(String line) {
        return sheet.isComment(line);
    }

    @Override
    public @Nullable TraceEntry read(String line) {
        List<String> row = sheet.row(line, dialect.quirks().contains(Quirk.WIDER_ROWS));
        if (row.isEmpty()) {
            return null;
        }
        sheet.checkComplete(row);
        String op = sheet.has(Role.OP) ? sheet.cell(row, Role.OP).toLowerCase(Locale.ROOT) : "read";
        if (OTHERS.contains(op) && !writeByCode.containsKey(op)) {
            return remarks.otherOperation();
        }
        long offsetBytes = sheet.has(Role.OFFSET) ? bytes(row, Role.OFFSET, offsetUnit) : 0;
        long lengthBytes = bytes(row, Role.LENGTH, lengthUnit);
        boolean isWrite = isWrite(op);
        return remarks.request(
                sheet.has(Role.TIME) ? times.nanos(sheet.cell(row, Role.TIME), sheet.cells()) : 0,
                sheet.has(Role.TITLE) ? sheet.cell(row, Role.TITLE) : "volume",
                isWrite,
                offsetBytes,
                lengthBytes);
    }

    private boolean isWrite(String op) {
        Boolean isWrite = writeByCode.get(op);
        if (isWrite != null) {
            return isWrite;
        }
        boolean hasOwnCodes = !dialect.columns().writeByCode().isEmpty();
        if (!hasOwnCodes && (READS.contains(op) || WRITES.contains(op))) {
            return WRITES.contains(op);
        }
        if (dialect.quirks().contains(Quirk.OP_FLAGS) && op.matches("(0x)?[0-9a-f]{1,8}")) {
            return Character.digit(op.charAt(op.length() - 1), 16) % 2 == 0;
        }
        if (writeByCode.isEmpty() && dialect.columns().isEmpty() && op.matches("[01]")) {
            throw new AmbiguityException(
                    "the op " + op + " may be a read or a write; add read=0 or read=1 to --columns");
        }
        throw new IllegalArgumentException("'" + UserText.excerpt(op) + "' is neither a read nor a write");
    }

    private long bytes(List<String> row, Role role, OptionalLong unit) {
        String cell = sheet.cell(row, role);
        if (unit.isPresent() && unit.getAsLong() <= 512 && Character.isDigit(cell.charAt(cell.length() - 1))) {
            return Math.multiplyExact(sheet.cells().integer(cell), unit.getAsLong());
        }
        return Measures.value(
                        cell,
                        sheet.cells(),
                        unit,
                        Measures::bytes,
                        "give --format, or name it, as in --columns " + role + "=COLUMN:bytes")
                .setScale(0, RoundingMode.HALF_UP)
                .longValueExact();
    }
}
