package dev.platter.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.platter.devices.PlatterException;
import dev.platter.devices.units.Units;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;

/**
 * Plays one file from a server on loopback as many viewers at once. It knows nothing of the server. The viewers arrive
 * evenly, each at a place of its own, so that no cache and no shared read helps. Each plays once it has two seconds, and
 * never holds more than three.
 */
record Players(long fileBytes, long bytesPerSecond, int seconds) {
    static final String PATH = "/titles/film";
    static final int ARRIVAL_SECONDS = 15;

    private static final double START_SECONDS = 2;
    private static final double HELD_SECONDS = 3;
    private static final long TICK_NANOS = 20_000_000;
    private static final int RECEIVE_BUFFER_BYTES = 128 << 10;
    private static final int LEAST_READ_BYTES = 32 << 10;
    private static final int STATUS_LINE_BYTES = "HTTP/1.1 206".length();

    /** A viewer who was not refused has stalled if it ever ran dry, or never began. */
    record Outcome(int offered, int smooth, int refused, double p99StartSeconds) {
        int stalled() {
            return offered - smooth - refused;
        }

        boolean isFlawless() {
            return smooth == offered;
        }
    }

    /** If it may give up, the first stall or refusal ends the run, and the outcome says only that it had a flaw. */
    Outcome play(int port, int count, boolean mayGiveUp) throws IOException {
        long spacingBytes = (fileBytes - bytesPerSecond * 2 * (ARRIVAL_SECONDS + seconds)) / count;
        if (spacingBytes <= 0) {
            throw new PlatterException(
                    "The file is too short to play for so long; use larger devices, or fewer --seconds.");
        }
        List<Player> players = new ArrayList<>();
        ByteBuffer sink = ByteBuffer.allocateDirect(2 * RECEIVE_BUFFER_BYTES);
        long startNanos = System.nanoTime();
        boolean flawed = false;
        try {
            for (double now = 0;
                    now < ARRIVAL_SECONDS + seconds && !(flawed && mayGiveUp);
                    now = (System.nanoTime() - startNanos) / 1e9) {
                while (players.size() < Math.min(count, count * now / ARRIVAL_SECONDS)) {
                    // Later viewers start further back, so that no two meet.
                    players.add(
                            new Player(port, (count - 1 - players.size()) * spacingBytes / Units.MIB * Units.MIB, now));
                }
                for (Player player : players) {
                    player.advance(now, sink);
                    flawed |= player.stalled || player.refused;
                }
                LockSupport.parkNanos(TICK_NANOS);
            }
        } finally {
            for (Player player : players) {
                player.socket.close();
            }
        }
        double[] starts = players.stream()
                .mapToDouble(player -> player.startSeconds)
                .filter(Double::isFinite)
                .sorted()
                .toArray();
        return new Outcome(
                count,
                (int) players.stream()
                        .filter(player -> Double.isFinite(player.startSeconds) && !player.stalled)
                        .count(),
                (int) players.stream().filter(player -> player.refused).count(),
                starts.length == 0 ? Double.NaN : starts[starts.length * 99 / 100]);
    }

    private final class Player {
        private final SocketChannel socket = SocketChannel.open();
        private final ByteBuffer status = ByteBuffer.allocate(STATUS_LINE_BYTES);
        private final double askedSeconds;
        private double lastSeconds;
        private double heldBytes;
        private double startSeconds = Double.NaN;
        private boolean playing;
        private boolean stalled;
        private boolean refused;

        Player(int port, long fromByte, double nowSeconds) throws IOException {
            askedSeconds = nowSeconds;
            socket.setOption(StandardSocketOptions.SO_RCVBUF, RECEIVE_BUFFER_BYTES);
            socket.connect(new InetSocketAddress(InetAddress.getLoopbackAddress(), port));
            socket.write(UTF_8.encode(
                    "GET " + PATH + " HTTP/1.1\r\nHost: localhost\r\nRange: bytes=" + fromByte + "-\r\n\r\n"));
            socket.configureBlocking(false);
        }

        void advance(double nowSeconds, ByteBuffer sink) throws IOException {
            if (status.hasRemaining() && socket.read(status) > 0 && !status.hasRemaining()) {
                refused = !new String(status.array(), UTF_8).endsWith("206");
            }
            for (int got = 1; got > 0 && !status.hasRemaining() && !refused && roomBytes() >= LEAST_READ_BYTES; ) {
                got = socket.read(sink.clear().limit((int) Math.min(sink.capacity(), roomBytes())));
                heldBytes += Math.max(0, got);
            }
            if (playing) {
                heldBytes = Math.max(0, heldBytes - bytesPerSecond * (nowSeconds - lastSeconds));
                playing = heldBytes > 0;
                stalled |= !playing;
            } else if (heldBytes >= START_SECONDS * bytesPerSecond) {
                playing = true;
                startSeconds = stalled ? startSeconds : nowSeconds - askedSeconds;
            }
            lastSeconds = nowSeconds;
        }

        private double roomBytes() {
            return HELD_SECONDS * bytesPerSecond - heldBytes;
        }
    }
}
