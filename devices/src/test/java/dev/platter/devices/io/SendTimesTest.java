package dev.platter.devices.io;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

class SendTimesTest {
    @Test
    void theKernelCountsTheTimeForWhichTheOtherEndHasNoRoom() throws IOException {
        try (ServerSocketChannel server =
                        ServerSocketChannel.open().bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
                SocketChannel _ = SocketChannel.open(server.getLocalAddress());
                SocketChannel sender = server.accept()) {
            Supplier<Optional<SendTimes>> times = SendTimes.of(sender);
            assertThat(times.get()).contains(new SendTimes(0, 0));

            sender.configureBlocking(false);
            for (int attempt = 0;
                    attempt < 3000 && times.get().orElseThrow().receiverFullNanos() < 100_000_000;
                    attempt++) {
                sender.write(ByteBuffer.allocate(1 << 20));
                LockSupport.parkNanos(10_000_000);
            }

            SendTimes full = times.get().orElseThrow();
            assertThat(full.receiverFullNanos()).isBetween(100_000_000L, full.busyNanos());
        }
    }
}
