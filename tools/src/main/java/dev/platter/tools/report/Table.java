package dev.platter.tools.report;

import dev.platter.devices.UserText;
import dev.platter.devices.units.Units;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Rows under named columns. Numbers line up on the right, and text on the left. */
public final class Table {
    private static final Pattern NUMERIC =
            Pattern.compile("-|[-+]?\\d[\\d.,]*(e[-+]\\d+)?( ?[A-Za-z%/]{1,6})?( ± [\\d.]+)?");

    private final List<String> columns;
    private final List<List<String>> rows = new ArrayList<>();

    public Table(String... columns) {
        this.columns = List.of(columns);
    }

    /** A number with this many decimals, whatever the locale. */
    public static String fixed(double value, int decimals) {
        return Double.isFinite(value) ? String.format(Locale.ROOT, "%." + decimals + "f", value) : "-";
    }

    /** A number without trailing zeros or an exponent, and with at most this many significant digits. */
    public static String significant(double value, int digits) {
        return BigDecimal.valueOf(value)
                .round(new MathContext(digits))
                .stripTrailingZeros()
                .toPlainString();
    }

    /** A number that a user gave, as they would write it.  */
    public static String plain(double value) {
        return significant(value, 12);
    }

    /** A time with as many decimals as matter. */
    public static String millis(double value) {
        return fixed(value, Math.abs(value) < 10 ? 2 : 1);
    }

    /** A block size in a form that reads back as the same: 3.75 MiB, but 3660 KiB. */
    public static String exactBytes(long bytes) {
        String rounded = Units.formatBytes(bytes);
        return Units.parseBytes(rounded) == bytes ? rounded : bytes / 1024 + " KiB";
    }

    /** A share, where 0.25 is "25%". */
    public static String percent(double share, int decimals) {
        return Double.isFinite(share) ? fixed(100 * share, decimals) + "%" : "-";
    }

    /** A share with its sign. */
    public static String change(double share, int decimals) {
        String text = percent(share, decimals);
        return text.matches("-?[0.]+%")
                ? text.replace("-", "")
                : share > 0 && Double.isFinite(share) ? "+" + text : text;
    }

    public Table row(Object... cells) {
        if (cells.length != columns.size()) {
            throw new IllegalArgumentException(cells.length + " cells for the columns " + columns);
        }
        rows.add(Arrays.stream(cells).map(String::valueOf).toList());
        return this;
    }

    /** The same without these columns. */
    public Table without(String... unwanted) {
        int[] kept = IntStream.range(0, columns.size())
                .filter(column -> !List.of(unwanted).contains(columns.get(column)))
                .toArray();
        Table table = new Table(Arrays.stream(kept).mapToObj(columns::get).toArray(String[]::new));
        rows.forEach(cells -> table.row(Arrays.stream(kept).mapToObj(cells::get).toArray()));
        return table;
    }

    public List<String> columns() {
        return columns;
    }

    public List<List<String>> rows() {
        return List.copyOf(rows);
    }

    public boolean isNumeric(int column) {
        return !rows.isEmpty()
                && rows.stream()
                        .allMatch(row -> NUMERIC.matcher(row.get(column)).matches());
    }

    /** The table as lines of text, without a final line break. */
    @Override
    public String toString() {
        List<List<String>> lines =
                Stream.concat(Stream.of(columns), rows.stream()).toList();
        List<StringBuilder> text = lines.stream().map(_ -> new StringBuilder()).toList();
        for (int column : IntStream.range(0, columns.size()).toArray()) {
            int width = lines.stream()
                    .mapToInt(line -> line.get(column).length())
                    .max()
                    .orElse(0);
            boolean toRight = isNumeric(column);
            for (int line = 0; line < lines.size(); line++) {
                String cell = UserText.printable(lines.get(line).get(column));
                String padding = " ".repeat(width - cell.length());
                text.get(line).append(toRight ? padding + cell : cell + padding).append("  ");
            }
        }
        return text.stream().map(line -> line.toString().stripTrailing()).collect(Collectors.joining("\n"));
    }
}
