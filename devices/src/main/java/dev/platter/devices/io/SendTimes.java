package dev.platter.devices.io;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.channels.SocketChannel;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * How a TCP connection has spent its time, as Linux 4.10 and later count it.
 *
 * @param busyNanos with bytes that were unsent or unacknowledged
 * @param receiverFullNanos the part of that in which the other end had no room for more
 */
public record SendTimes(long busyNanos, long receiverFullNanos) {
    private static final int IPPROTO_TCP = 6;
    private static final int TCP_INFO = 11;

    /** Of {@code tcpi_busy_time} and {@code tcpi_rwnd_limited} in {@code linux/tcp.h}, which are in microseconds. */
    private static final long BUSY_OFFSET = 168;

    private static final long RECEIVER_FULL_OFFSET = 176;
    private static final long INFO_BYTES = 184;

    /** Each call gives the times so far. There are none unless the JVM exports {@code sun.nio.ch}, as the launcher has it do. */
    public static Supplier<Optional<SendTimes>> of(SocketChannel channel) {
        try {
            int descriptor = (int)
                    Class.forName("sun.nio.ch.SelChImpl").getMethod("getFDVal").invoke(channel);
            return () -> channel.isOpen() ? read(descriptor) : Optional.empty();
        } catch (ReflectiveOperationException _) {
            return Optional::empty;
        }
    }

    private static Optional<SendTimes> read(int descriptor) {
        try (Arena arena = Arena.ofConfined()) {
            MemorySegment info = arena.allocate(INFO_BYTES, Long.BYTES);
            return Libc.getsockopt(descriptor, IPPROTO_TCP, TCP_INFO, info) < INFO_BYTES
                    ? Optional.empty()
                    : Optional.of(new SendTimes(
                            1000 * info.get(ValueLayout.JAVA_LONG, BUSY_OFFSET),
                            1000 * info.get(ValueLayout.JAVA_LONG, RECEIVER_FULL_OFFSET)));
        }
    }
}
