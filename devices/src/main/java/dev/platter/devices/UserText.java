package dev.platter.devices;

/** Users' text in messages and logs. */
public final class UserText {
    private static final int EXCERPT_CHARS = 40;

    private UserText() {}

    /** Its start, made safe to quote in a one-line message. */
    public static String excerpt(String text) {
        String start = text.length() > EXCERPT_CHARS ? text.substring(0, EXCERPT_CHARS) + "..." : text;
        return printable(start);
    }

    /** The text with its control characters masked, so that it cannot steer a terminal or forge a line of a log. */
    public static String printable(String text) {
        return text.replaceAll("\\p{Cc}", "?");
    }
}
