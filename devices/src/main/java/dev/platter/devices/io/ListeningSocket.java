package dev.platter.devices.io;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;

/** Sets on a listening socket of this process what Java has no option for. Its connections inherit it. */
public final class ListeningSocket {
    private static final int SOL_SOCKET = 1;
    private static final int SO_ACCEPTCONN = 30;
    private static final int IPPROTO_TCP = 6;
    private static final int TCP_NOTSENT_LOWAT = 25;

    private ListeningSocket() {}

    /**
     * Bounds what the kernel holds for a client that is not reading. Unlike a smaller send buffer, this leaves the bytes
     * in flight alone, so a distant client loses no speed. Tells whether a socket on that port took it.
     */
    public static boolean limitUnsentBytes(int port, int bytes) {
        // Java does not reveal a socket's descriptor.
        try (Stream<Path> descriptors = Files.list(Path.of("/proc/self/fd"))) {
            return descriptors
                    .mapToInt(link -> Integer.parseInt(link.getFileName().toString()))
                    .filter(descriptor -> Libc.getsockopt(descriptor, SOL_SOCKET, SO_ACCEPTCONN) == 1
                            && Libc.localPort(descriptor) == port)
                    .anyMatch(descriptor -> Libc.setsockopt(descriptor, IPPROTO_TCP, TCP_NOTSENT_LOWAT, bytes) == 0);
        } catch (IOException _) {
            return false;
        }
    }
}
