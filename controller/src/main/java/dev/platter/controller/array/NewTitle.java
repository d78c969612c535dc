package dev.platter.controller.array;

import dev.platter.controller.catalog.StoredTitle;

/**
 * A title that is to be stored.
 *
 * @param expectedBytes its size if that is known, or else {@link Title#UNKNOWN_SIZE}; the bytes that arrive decide
 * @param bytesPerSecond the rate that it plays at, or 0
 * @param replace whether it may take the place of a title of the same name
 */
public record NewTitle(String name, long expectedBytes, long bytesPerSecond, boolean replace) {
    public NewTitle {
        StoredTitle.checkName(name);
    }
}
