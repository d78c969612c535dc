package dev.platter.tools.trace;

import dev.platter.devices.UserText;
import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.Month;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A date and time as people and programs spell them. Without a zone it is UTC, which changes no difference. */
final class Dates {
    private static final Pattern DATE = Pattern.compile("(?i)(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,?\\s+)?"
            + "(?<first>\\d{1,4}|[a-z]{3,9})(?<mark>[-/. ])\\s*(?<second>\\d{1,2}|[a-z]{3,9})[-/., ]\\s*(?<third>\\d{4}|\\d{1,2})"
            + "(?:(?:T|:|,?\\s+)(?<hour>\\d{1,2}):(?<minute>\\d\\d)(?::(?<sec>\\d\\d)(?:[.,](?<fraction>\\d{1,9}))?)?"
            + "\\s*(?<half>[ap]m)?\\s*(?:Z|UTC|GMT)?(?<zone>[-+]\\d\\d(?::?\\d\\d)?)?)?");

    private final Matcher parts;

    private Dates(Matcher parts) {
        this.parts = parts;
    }

    static Optional<Dates> parse(String text) {
        Matcher parts = DATE.matcher(text);
        return parts.matches() ? Optional.of(new Dates(parts)) : Optional.empty();
    }

    /** Whether it is written like 01/02/2024, which some read day first and some month first. */
    boolean needsOrder() {
        return isNumber("first")
                && isNumber("second")
                && parts.group("first").length() <= 2
                && !parts.group("mark").equals(".");
    }

    /** Whether the day comes first, if a number above 12 gives that away. */
    Optional<Boolean> showsDayFirst() {
        return needsOrder() && Math.max(number("first"), number("second")) > 12
                ? Optional.of(number("first") > 12)
                : Optional.empty();
    }

    /** The date without its time, as it is written. */
    String day() {
        return parts.group().substring(parts.start("first"), parts.end("third"));
    }

    BigDecimal epochNanos(boolean dayFirst) {
        try {
            int hour = parts.group("half") == null
                    ? number("hour")
                    : number("hour") % 12 + (parts.group("half").equalsIgnoreCase("pm") ? 12 : 0);
            long seconds = date(dayFirst)
                    .toEpochSecond(
                            LocalTime.of(hour, number("minute"), Math.min(59, number("sec"))),
                            ZoneOffset.of(Objects.requireNonNullElse(parts.group("zone"), "Z")));
            return new BigDecimal("0." + Objects.requireNonNullElse(parts.group("fraction"), "0"))
                    .add(BigDecimal.valueOf(seconds))
                    .movePointRight(9);
        } catch (DateTimeException | NumberFormatException e) {
            throw new IllegalArgumentException("'" + UserText.excerpt(parts.group()) + "' is no date", e);
        }
    }

    private LocalDate date(boolean dayFirst) {
        if (isNumber("first") && parts.group("first").length() > 2) {
            return LocalDate.of(number("first"), month("second"), number("third"));
        }
        int year = number("third") + (parts.group("third").length() <= 2 ? 2000 : 0);
        return !isNumber("first") || (needsOrder() && !dayFirst)
                ? LocalDate.of(year, month("first"), number("second"))
                : LocalDate.of(year, month("second"), number("first"));
    }

    private Month month(String part) {
        return isNumber(part)
                ? Month.of(number(part))
                : Arrays.stream(Month.values())
                        .filter(month ->
                                month.name().startsWith(parts.group(part).toUpperCase(Locale.ROOT)))
                        .findFirst()
                        .orElseThrow(() -> new DateTimeException("no such month"));
    }

    private boolean isNumber(String part) {
        return Character.isDigit(parts.group(part).charAt(0));
    }

    private int number(String part) {
        return Integer.parseInt(Objects.requireNonNullElse(parts.group(part), "0"));
    }
}
