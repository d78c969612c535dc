package dev.platter.tools.trace;

import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What a column of a CSV means, with the headers that say so. */
enum Role {
    TIME("start[_ ]?time|start(?:ed)?(?:[_ ]?at)?|time[_ ]?stamp|date[_ ]?time|time|ts"),
    TITLE("title|volume|file[_ ]?name|file|object|url|video|device"),
    OP("op(?:eration|code|[_ ]?type)?|type|rw"),
    OFFSET("offset|position"),
    LENGTH("length|size"),
    DURATION("duration"),
    RATE("bit[_ ]?rate|rate"),
    PAUSES("pauses?"),
    SEEKS("seeks?");

    private final Pattern header;

    Role(String names) {
        header = Pattern.compile("(?i)[#\\s]*(?:" + names + ")[\\s_(\\[-]*(?:in[\\s_])?([^)\\]]{0,20})[)\\]]?");
    }

    /** If the header cell names this role, the unit that follows the name, which may be empty. */
    Optional<String> unitIn(String cell) {
        Matcher matcher = header.matcher(cell);
        return matcher.matches() ? Optional.of(matcher.group(1).strip()).filter(this::allows) : Optional.empty();
    }

    boolean allows(String unit) {
        return unit.isEmpty()
                || switch (this) {
                    case TIME ->
                        Measures.nanos(unit).isPresent()
                                || Timestamps.isDateOrder(unit)
                                || unit.equalsIgnoreCase("utc");
                    case OFFSET ->
                        Measures.bytes(unit).isPresent() || Measures.nanos(unit).isPresent();
                    case LENGTH -> Measures.bytes(unit).isPresent();
                    case DURATION, PAUSES, SEEKS -> Measures.nanos(unit).isPresent();
                    case RATE -> Measures.bitsPerSecond(unit).isPresent();
                    case TITLE, OP -> unit.matches("(?i)id|name");
                };
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
