package dev.platter.api;

/**
 * A title, as a placement sees it.
 *
 * @param id never reused within an array; the same as {@link Request#title()}
 * @param name the user's name for it
 * @param sizeBytes its size, or {@link #UNKNOWN_SIZE} while it arrives through a pipe
 * @param expectedDemand how much it is expected to be read, relative to other titles; 1 when nothing is known
 */
public record Title(long id, String name, long sizeBytes, double expectedDemand) {
    /** The size of a title whose end has not been seen. */
    public static final long UNKNOWN_SIZE = -1;
}
