package dev.platter.tools.trace;

import dev.platter.devices.UserText;
import dev.platter.devices.text.Cells;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** One trace's times, numbers or dates, as nanoseconds from the first one read. Some epochs lie too far back for less. */
final class Timestamps {
    /** The unit of a format whose times are seconds unless they are too large for that. */
    static final String LIKELY_SECONDS = "seconds?";

    private static final BigDecimal MAX_NANOS =
            BigDecimal.valueOf(Duration.ofDays(60 * 365).toNanos());
    /** In seconds since 1970 this is the year 5138; in milliseconds it is 1973. */
    private static final BigDecimal UNLIKELY_NANOS = new BigDecimal("1e20");

    private static final Pattern TIME_OF_DAY = Pattern.compile("(?i)\\d{1,2}:\\d\\d|\\d{1,2}:[\\d:.,]+\\s*[ap]m");
    private static final Pattern SERIAL_DATE = Pattern.compile("[45]\\d{4}[.,]\\d{4,}");
    private static final String REMEDY = "name it, as in --columns time=COLUMN:ms";

    private final String unit;
    private final OptionalLong unitNanos;
    private @Nullable Boolean dayFirst;
    private @Nullable Dates firstDate;
    private @Nullable BigDecimal originNanos;
    private String lastCell = "";
    private long lastNanos;

    /** The unit may also be dmy or mdy for dates, or empty. */
    Timestamps(String unit) {
        this.unit = unit;
        unitNanos = Measures.nanos(unit.equals(LIKELY_SECONDS) ? "s" : unit);
        dayFirst = isDateOrder(unit) ? unit.equalsIgnoreCase("dmy") : null;
    }

    static boolean isDateOrder(String unit) {
        return unit.matches("(?i)dmy|mdy");
    }

    /** Refuses a time that only a damaged line can have. */
    static long bounded(BigDecimal nanos) {
        if (nanos.abs().compareTo(MAX_NANOS) > 0) {
            throw new IllegalArgumentException("its time is more than 60 years from the first");
        }
        return nanos.longValue();
    }

    /** Looks ahead at a cell, which may show whether days come before months. */
    void preview(String cell) {
        Dates.parse(cell).ifPresent(this::learnOrder);
    }

    long nanos(String cell, Cells cells) {
        if (cell.isEmpty() || !cell.equals(lastCell)) {
            BigDecimal nanos = absoluteNanos(cell, cells);
            originNanos = Objects.requireNonNullElse(originNanos, nanos);
            lastNanos = bounded(nanos.subtract(originNanos));
            lastCell = cell;
        }
        return lastNanos;
    }

    private BigDecimal absoluteNanos(String cell, Cells cells) {
        boolean hasColon = cell.indexOf(':') >= 0;
        // 10:30 is half past ten here, and not ten and a half minutes.
        String text = hasColon && TIME_OF_DAY.matcher(cell).matches() ? "1970-01-01 " + cell : cell;
        Optional<Dates> date =
                hasColon || unitNanos.isEmpty() || unit.equals(LIKELY_SECONDS) ? Dates.parse(text) : Optional.empty();
        if (date.isPresent()) {
            return dateNanos(date.get());
        }
        BigDecimal nanos = Measures.spanNanos(cell, cells, unitNanos, REMEDY);
        if (originNanos == null && unit.equals(LIKELY_SECONDS) && nanos.compareTo(UNLIKELY_NANOS) > 0) {
            throw new AmbiguityException(
                    "'" + UserText.excerpt(cell) + "' is too large for seconds, and has no unit; " + REMEDY);
        }
        if (originNanos == null
                && unit.equals(LIKELY_SECONDS)
                && SERIAL_DATE.matcher(cell).matches()) {
            throw new AmbiguityException(
                    "'" + UserText.excerpt(cell)
                            + "' may be seconds or a spreadsheet's date in days; give --columns time=COLUMN:s or time=COLUMN:d");
        }
        return nanos;
    }

    /** While all dates are the same day, the order does not matter. */
    private BigDecimal dateNanos(Dates date) {
        learnOrder(date);
        BigDecimal nanos = date.epochNanos(Objects.requireNonNullElse(dayFirst, true));
        if (originNanos == null) {
            firstDate = date;
        } else if (dayFirst == null
                && date.needsOrder()
                && firstDate != null
                && !date.day().equals(firstDate.day())) {
            throw new AmbiguityException("'" + date.day()
                    + "' may have the day or the month first; give --columns time=COLUMN:dmy or time=COLUMN:mdy");
        }
        return nanos;
    }

    private void learnOrder(Dates date) {
        if (dayFirst == null) {
            dayFirst = date.showsDayFirst().orElse(null);
            if (dayFirst != null && firstDate != null) {
                originNanos = firstDate.epochNanos(dayFirst);
            }
        }
    }
}
