package dev.platter.devices;

import org.jspecify.annotations.Nullable;

/** A transfer on its way through a {@link TransferQueue}. */
public final class QueuedTransfer {
    /** Hears that it has ended, on whichever thread saw that. It must not wait, and must not throw. */
    @FunctionalInterface
    public interface Listener {
        /** The drive's busy time is shared out among its transfers: each gets the time since the one before. */
        void ended(long atNanos, long busyNanos, @Nullable PlatterException failure);
    }

    private final Transfer transfer;
    final Listener listener;
    long addedNanos;
    boolean startsSweep;
    boolean urgent;
    long passableNanos;

    /** How many commands the drive will have ended when this one counts as starved. */
    long starvedAtCommands;

    public QueuedTransfer(Transfer transfer, Listener listener) {
        this.transfer = transfer;
        this.listener = listener;
    }

    public Transfer transfer() {
        return transfer;
    }

    /** Before it is added: lets those pass it that are added within this time after it, and lie nearer to the head. */
    public void allowPassing(long nanos) {
        passableNanos = nanos;
    }

    public long addedNanos() {
        return addedNanos;
    }

    /** Whether it was the first of those that were added together. */
    public boolean startsSweep() {
        return startsSweep;
    }
}
