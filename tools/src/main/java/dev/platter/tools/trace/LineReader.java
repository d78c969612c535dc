package dev.platter.tools.trace;

import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Reads the lines of one trace, in order, in one format. */
interface LineReader {
    /**
     * The line's entry, or null if the format has such lines and they ask for nothing.
     *
     * @param line neither blank nor with spaces around it
     * @throws IllegalArgumentException if it is malformed, with the reason
     * @throws AmbiguityException if the user has to say what it means
     */
    @Nullable
    TraceEntry read(String line);

    /** The line that names the format or the columns. Whatever stands above it is a title. */
    default Optional<String> header() {
        return Optional.empty();
    }

    default boolean isComment(String line) {
        return line.startsWith("#");
    }
}
