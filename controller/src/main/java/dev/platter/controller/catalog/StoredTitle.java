package dev.platter.controller.catalog;

import dev.platter.devices.UserText;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.platter.api.Layout;
import dev.platter.api.Title;
import dev.platter.controller.coding.StoredBlock;
import dev.platter.devices.WrongCallException;
import dev.platter.devices.text.TextFile;
import java.time.Instant;
import java.util.List;
import java.util.stream.Collectors;

/**
 * A title in the array.
 *
 * @param bytesPerSecond the rate that it plays at, or 0 if it has none
 * @param demand how much it is expected to be read, relative to others
 * @param placement the strategy that placed it, with its options; reading does not need it
 */
public record StoredTitle(
        long id,
        String name,
        long sizeBytes,
        long bytesPerSecond,
        double demand,
        Instant storedAt,
        String placement,
        Layout layout) {
    public static final int MAX_NAME_BYTES = 255;

    private static final int NAMES_SHOWN = 5;

    /** Refuses a name that could not be typed, shown or used as one part of a URL. */
    public static String checkName(String name) {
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

    public long blockCount(int blockBytes) {
        return Math.ceilDiv(sizeBytes, blockBytes);
    }

    /** The room that each of its fragments takes. A short last block takes whole slots too. */
    public int slotBytes(int blockBytes) {
        return StoredBlock.fragmentBytes(blockBytes, layout.need());
    }

    public Title asTitle() {
        return new Title(id, name, sizeBytes, demand);
    }

    public StoredTitle withId(long other) {
        return new StoredTitle(other, name, sizeBytes, bytesPerSecond, demand, storedAt, placement, layout);
    }

    public StoredTitle withSize(long bytes) {
        return new StoredTitle(id, name, bytes, bytesPerSecond, demand, storedAt, placement, layout);
    }

    public StoredTitle withDemand(double other) {
        return new StoredTitle(id, name, sizeBytes, bytesPerSecond, other, storedAt, placement, layout);
    }

    public StoredTitle withLayout(Layout other) {
        return new StoredTitle(id, name, sizeBytes, bytesPerSecond, demand, storedAt, placement, other);
    }
}
