package dev.platter.controller.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.platter.devices.UserText;
import dev.platter.devices.WrongCallException;
import java.util.List;
import java.util.stream.Collectors;

/** What a title may be called, and how names stand in messages. */
public final class TitleNames {
    public static final int MAX_NAME_BYTES = 255;

    private static final int NAMES_SHOWN = 5;

    private TitleNames() {}

    /** Refuses a name that could not be typed, shown or used as one part of a URL. */
    public static String check(String name) {
        String problem = null;
        if (name.isEmpty() || name.getBytes(UTF_8).length > MAX_NAME_BYTES) {
            problem = "must be 1 to " + MAX_NAME_BYTES + " bytes long";
        } else if (name.codePoints().anyMatch(Character::isISOControl)
                || !UTF_8.newEncoder().canEncode(name)) {
            problem = "must be text, without control characters";
        } else if (name.contains("/") || name.equals(".") || name.equals("..")) {
            problem = "cannot contain a slash, or be '.' or '..'";
        }
        if (problem != null) {
            throw new WrongCallException(
                    "The title name '" + UserText.excerpt(name) + "' " + problem + "; choose another name.");
        }
        return name;
    }

    /** The first few of these names, for a message. */
    public static String someOf(List<String> names) {
        return names.stream()
                        .limit(NAMES_SHOWN)
                        .map(name -> "'" + UserText.excerpt(name) + "'")
                        .collect(Collectors.joining(", "))
                + (names.size() > NAMES_SHOWN ? " and " + (names.size() - NAMES_SHOWN) + " more" : "");
    }
}
