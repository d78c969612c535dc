package dev.platter.devices.units;

import dev.platter.devices.UserText;
import dev.platter.devices.WrongCallException;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Duration;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Sizes, rates and durations as people write them. {@code MiB} and a bare {@code M} are powers of 1024, as in dd and
 * truncate; {@code MB} and {@code Mbit} are powers of 1000.
 */
public final class Units {
    public static final long MIB = 1L << 20;

    private static final String PREFIXES = "kmgtp";
    private static final Pattern QUANTITY =
            Pattern.compile("\\s*(\\d{1,20}(?:\\.\\d{1,20})?|\\.\\d{1,20})\\s*([A-Za-z/]*)\\s*");
    private static final Pattern SIZE_UNIT = Pattern.compile("(?i)(?:([kmgtp])(i?))?(b?)");
    private static final Pattern RATE_UNIT = Pattern.compile("((?i:[kmgtp]i?)?)((?i:bits?)|b|B)(?i:/s|ps)");

    private Units() {}

    public static long parseBytes(String text) {
        String complaint = "'" + UserText.excerpt(text) + "' is not a size; write it like 4096, 512KiB, 1.5GiB or 4TB.";
        Matcher quantity = match(QUANTITY, text, complaint);
        Matcher unit = match(SIZE_UNIT, quantity.group(2), complaint);
        boolean binary = unit.group(3).isEmpty() || "i".equalsIgnoreCase(unit.group(2));
        return whole(new BigDecimal(quantity.group(1)).multiply(factor(unit.group(1), binary)), complaint);
    }

    /** A positive rate in bytes a second. A small b is bits, and a capital B bytes. */
    public static long parseRate(String text) {
        String complaint = "'" + UserText.excerpt(text) + "' is not a rate; write it like 6Mbit/s or 0.75MiB/s.";
        Matcher quantity = match(QUANTITY, text, complaint);
        Matcher unit = match(RATE_UNIT, quantity.group(2), complaint);
        String prefix = unit.group(1);
        BigDecimal perSecond = new BigDecimal(quantity.group(1))
                .multiply(factor(prefix.isEmpty() ? null : prefix.substring(0, 1), prefix.length() == 2));
        long bytesPerSecond =
                whole(unit.group(2).equals("B") ? perSecond : perSecond.multiply(new BigDecimal("0.125")), complaint);
        if (bytesPerSecond == 0) {
            throw new WrongCallException("A rate must be at least one byte a second, not " + text + ".");
        }
        return bytesPerSecond;
    }

    /** A bare number is seconds. */
    public static Duration parseDuration(String text) {
        String complaint = "'" + UserText.excerpt(text) + "' is not a duration; write it like 500ms, 30s, 5min or 2h.";
        Matcher quantity = match(QUANTITY, text, complaint);
        long unitNanos = switch (quantity.group(2).toLowerCase(Locale.ROOT)) {
            case "ms" -> 1_000_000L;
            case "", "s", "sec" -> 1_000_000_000L;
            case "m", "min" -> 60_000_000_000L;
            case "h" -> 3_600_000_000_000L;
            case "d" -> 86_400_000_000_000L;
            default -> throw new WrongCallException(complaint);
        };
        return Duration.ofNanos(
                whole(new BigDecimal(quantity.group(1)).multiply(BigDecimal.valueOf(unitNanos)), complaint));
    }

    /** Such as "512 B", "1 MiB" or "3.64 TiB". */
    public static String formatBytes(long bytes) {
        int power = Math.min(PREFIXES.length(), (63 - Long.numberOfLeadingZeros(Math.max(1, bytes))) / 10);
        if (power == 0) {
            return bytes + " B";
        }
        double value = bytes / Math.pow(1024, power);
        return rounded(value) + " " + Character.toUpperCase(PREFIXES.charAt(power - 1)) + "iB";
    }

    /** A stream's rate, such as "6 Mbit/s". */
    public static String formatBitRate(long bytesPerSecond) {
        return bytesPerSecond < 125_000
                ? rounded(bytesPerSecond * 8 / 1e3) + " kbit/s"
                : rounded(bytesPerSecond * 8 / 1e6) + " Mbit/s";
    }

    /** Roughly, such as "40 s", "12 min", "3.5 h" or "9 days". */
    public static String formatSeconds(double seconds) {
        if (seconds < 100 * 60) {
            return seconds < 100 ? Math.round(seconds) + " s" : Math.round(seconds / 60) + " min";
        }
        return seconds < 48 * 3600
                ? rounded(Math.round(seconds / 360) / 10.0) + " h"
                : Math.round(seconds / 86_400) + " days";
    }

    private static String rounded(double value) {
        int decimals = value >= 100 ? 0 : value >= 10 ? 1 : 2;
        return BigDecimal.valueOf(value)
                .setScale(decimals, RoundingMode.HALF_UP)
                .stripTrailingZeros()
                .toPlainString();
    }

    private static BigDecimal factor(@Nullable String prefix, boolean binary) {
        return BigDecimal.valueOf(binary ? 1024 : 1000)
                .pow(prefix == null ? 0 : PREFIXES.indexOf(prefix.toLowerCase(Locale.ROOT)) + 1);
    }

    private static long whole(BigDecimal value, String complaint) {
        try {
            return value.setScale(0, RoundingMode.HALF_UP).longValueExact();
        } catch (ArithmeticException e) {
            throw new WrongCallException(complaint, e);
        }
    }

    private static Matcher match(Pattern pattern, String text, String complaint) {
        Matcher matcher = pattern.matcher(text);
        if (!matcher.matches()) {
            throw new WrongCallException(complaint);
        }
        return matcher;
    }

    /** Such as "1 title" or "2 titles". */
    public static String count(long count, String noun) {
        return count + " " + noun + (count == 1 ? "" : "s");
    }
}
