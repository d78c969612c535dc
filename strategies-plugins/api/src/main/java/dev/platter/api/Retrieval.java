package dev.platter.api;

/**
 * Chooses, once a period, which fragments to read. One thread calls an instance at a time, and it may keep state from
 * period to period.
 */
@FunctionalInterface
public interface Retrieval {
    /** Fills the empty plan, so that every request of the batch is either read or deferred. */
    void plan(Batch batch, Plan plan);

    /** Tells that a {@linkplain Request#stream() stream} will make no more requests. */
    default void streamEnded(long stream) {}
}
