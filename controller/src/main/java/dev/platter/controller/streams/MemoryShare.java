package dev.platter.controller.streams;

import java.util.function.LongConsumer;

/** One stream's part of the memory that all share. Up to its floor, it always gets what it asks for. */
public interface MemoryShare {
    Pace pace();

    /** Takes as much of this as it should have now, in whole pages if it is less, and tells how much that is. */
    long take(long wantedBytes);

    /** Whether a read of this length had better wait a moment, until others have sent enough for all of it to fit. */
    boolean isWorthWaitingFor(long wantedBytes);

    /** Corrects what it holds: downwards for what it gives back, or upwards for a read that cannot be shorter. */
    void add(long bytes);

    /** Says how much it has to hold because its client holds little. */
    void noteReserve(long bytes);

    /** When memory is short, the action hears of the stream's fair share. It must not wait. */
    void whenShort(LongConsumer trim);
}
