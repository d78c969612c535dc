package dev.platter.devices.text;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;

/** Cuts a line of a CSV into cells, and reads numbers from them, however a spreadsheet saved it. */
public final class Cells {
    private static final Pattern PLAIN_NUMBER =
            Pattern.compile("[-+]?(\\d{1,30}(\\.\\d{0,30})?|\\.\\d{1,30})([eE][-+]?\\d{1,2})?");
    private static final Pattern SPACED_THOUSANDS = Pattern.compile("[-+]?\\d{1,3}([ '_]\\d{3})+([.,]\\d*)?");

    private final char delimiter;
    private final CSVFormat format;

    private Cells(char delimiter) {
        this.delimiter = delimiter;
        this.format = CSVFormat.RFC4180
                .builder()
                .setDelimiter(delimiter)
                .setIgnoreSurroundingSpaces(true)
                .get();
    }

    /** For the delimiter of this line. Decimal commas make commas the last choice. */
    public static Cells like(String line) {
        String unquoted = line.replaceAll("\"[^\"]*\"", "");
        return new Cells("\t;|"
                .chars()
                .filter(delimiter -> unquoted.strip().indexOf(delimiter) >= 0)
                .mapToObj(delimiter -> (char) delimiter)
                .findFirst()
                .orElse(','));
    }

    /** A header cell with only its letters and digits, in lower case, so that "Start LBA" equals "start_lba". */
    public static String key(String cell) {
        return cell.toLowerCase(Locale.ROOT).replaceAll("[^\\p{L}\\p{N}]", "");
    }

    /**
     * The cells, without surrounding spaces.
     *
     * @throws IllegalArgumentException if a quote is left open
     */
    public List<String> split(String line) {
        if (line.indexOf('"') >= 0) {
            try (CSVParser parser = CSVParser.parse(line, format)) {
                return parser.stream().findFirst().orElseThrow().stream()
                        .map(String::strip)
                        .toList();
            } catch (IOException | UncheckedIOException e) {
                throw new IllegalArgumentException("its quotes do not pair up", e);
            }
        }
        List<String> cells = new ArrayList<>();
        int start = 0;
        for (int end = line.indexOf(delimiter); end >= 0; end = line.indexOf(delimiter, start)) {
            cells.add(line.substring(start, end).strip());
            start = end + 1;
        }
        cells.add(line.substring(start).strip());
        return cells;
    }

    /**
     * A number, with a decimal point or comma, and perhaps with marks between its thousands.
     *
     * @throws IllegalArgumentException if it is none, or could be two different ones
     */
    public BigDecimal number(String cell) {
        String text = cell;
        if (!PLAIN_NUMBER.matcher(text).matches()) {
            text = withDecimalPoint(SPACED_THOUSANDS.matcher(text).matches() ? text.replaceAll("[ '_]", "") : text);
            if (!PLAIN_NUMBER.matcher(text).matches()) {
                throw new IllegalArgumentException("'" + TextFile.excerpt(cell) + "' is not a number");
            }
        }
        return new BigDecimal(text);
    }

    /**
     * A whole number. A single mark before three digits, as in 3.072 or 3,072, can here only part thousands.
     *
     * @throws IllegalArgumentException if it is none
     */
    public long integer(String cell) {
        if (!cell.isEmpty() && cell.length() < 19 && cell.chars().allMatch(digit -> digit >= '0' && digit <= '9')) {
            return Long.parseLong(cell);
        }
        try {
            boolean grouped = cell.matches("[1-9]\\d{0,2}[.,]\\d{3}")
                    && (!cell.contains(".") || !cell.endsWith("000") || delimiter == ';');
            return number(grouped ? cell.replaceAll("[.,]", "") : cell).longValueExact();
        } catch (ArithmeticException e) {
            throw new IllegalArgumentException(
                    "'" + TextFile.excerpt(cell) + "' is not a whole number that fits 63 bits", e);
        }
    }

    private String withDecimalPoint(String text) {
        if (text.matches("[-+]?\\d{1,3}((,\\d{3}){2,}|(,\\d{3})+\\.\\d*)")) {
            return text.replace(",", "");
        }
        if (text.matches("[-+]?\\d{1,3}((\\.\\d{3}){2,}|(\\.\\d{3})+,\\d*)")) {
            return text.replace(".", "").replace(',', '.');
        }
        if (delimiter != ';' && text.matches("[-+]?[1-9]\\d{0,2},\\d{3}")) {
            throw new IllegalArgumentException(
                    "'" + text + "' may have a decimal comma or a thousands mark; write it as " + text.replace(',', '.')
                            + " or " + text.replace(",", ""));
        }
        return text.replace(',', '.');
    }
}
