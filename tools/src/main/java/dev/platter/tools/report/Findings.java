package dev.platter.tools.report;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A result that can go to the terminal or to a spreadsheet. */
public interface Findings {
    String toText();

    String toCsv();

    /** What limits the meaning of the figures, a sentence each. The text has them, and the CSV does not. */
    List<String> notes();

    /** The parts that are not empty, with blank lines between them and no control character of a user's in them. */
    static String paragraphs(String... parts) {
        return Stream.of(parts)
                .filter(part -> !part.isEmpty())
                .collect(Collectors.joining("\n\n"))
                .replaceAll("[\\p{Cc}&&[^\n]]", "?");
    }
}
