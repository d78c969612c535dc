package dev.platter.controller.streams;

import dev.platter.devices.io.SendTimes;
import java.util.Optional;
import java.util.function.Supplier;

/** Tells why a stream that has its bytes gets them to its client more slowly than they play. */
public final class DeliveryWatch {
    /** What held a stream back. */
    public enum Hindrance {
        /** Nothing, or its client, who may have paused. */
        NONE,
        /** Its socket stood empty, so the daemon did not get the processor. */
        PROCESSOR,
        /** Its bytes were under way, and the client had room for more. */
        NETWORK
    }

    private static final long SAMPLE_NANOS = 1_000_000_000;
    private static final double SLOW_SHARE = 0.9;
    private static final double EMPTY_SHARE = 0.25;
    private static final double UNDER_WAY_SHARE = 0.5;

    /** The kernel counts in ticks of up to 10 ms. */
    private static final long RESOLUTION_NANOS = 40_000_000;

    private final Supplier<Optional<SendTimes>> socket;
    private Optional<SendTimes> last;
    private long sendingNanos;
    private long playingNanos;

    public DeliveryWatch(Supplier<Optional<SendTimes>> socket) {
        this.socket = socket;
        last = socket.get();
    }

    /** Counts a chunk that took so long to send. About once a second, or now if that is asked for, there is a verdict. */
    public Optional<Hindrance> note(long tookNanos, long playsNanos, boolean atOnce) {
        sendingNanos += tookNanos;
        playingNanos += playsNanos;
        if (sendingNanos < (atOnce ? RESOLUTION_NANOS : SAMPLE_NANOS)) {
            return Optional.empty();
        }
        Optional<SendTimes> before = last;
        last = socket.get();
        Hindrance hindrance = playingNanos >= SLOW_SHARE * sendingNanos || before.isEmpty() || last.isEmpty()
                ? Hindrance.NONE
                : between(before.get(), last.get());
        sendingNanos = 0;
        playingNanos = 0;
        return Optional.of(hindrance);
    }

    private Hindrance between(SendTimes before, SendTimes after) {
        long busyNanos = after.busyNanos() - before.busyNanos();
        long underWayNanos = busyNanos - (after.receiverFullNanos() - before.receiverFullNanos());
        if (sendingNanos - busyNanos > EMPTY_SHARE * sendingNanos) {
            return Hindrance.PROCESSOR;
        }
        return underWayNanos > UNDER_WAY_SHARE * sendingNanos ? Hindrance.NETWORK : Hindrance.NONE;
    }
}
