package dev.platter.devices.io;

import dev.platter.devices.Device;
import dev.platter.devices.WrongCallException;
import java.util.Locale;
import java.util.function.Consumer;

/**
 * How transfers reach the kernel.
 *
 * @param queueDepth how many commands the drive has at once, or {@link Device#PROFILE_DEPTH}
 */
public record Engine(Kind kind, int queueDepth) {
    public static final Engine PREAD = new Engine(Kind.PREAD, 1);

    /** Works everywhere, and costs nothing to set up. */
    public static final Engine THREADS = new Engine(Kind.THREADS, Device.PROFILE_DEPTH);

    /** The engines. */
    public enum Kind {
        PREAD,
        IO_URING,
        JNR,
        /** Blocking calls from several threads, which keeps a queue where io_uring is blocked. */
        THREADS;

        public boolean keepsQueue() {
            return this == IO_URING || this == THREADS;
        }

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    public Engine {
        if (queueDepth != 1 && !kind.keepsQueue()) {
            throw new WrongCallException(
                    "The " + kind + " engine makes one transfer at a time; for a deeper queue, use --engine auto.");
        }
    }

    /** The io_uring engine where it works. Elsewhere it is threads, and the reason is told. */
    public static Engine auto(int queueDepth, Consumer<String> onFallback) {
        try {
            return new Engine(Kind.IO_URING, queueDepth).checked();
        } catch (EngineUnavailableException e) {
            onFallback.accept("io_uring is not available here (" + e.reason() + "), so the threads engine is used.");
            return new Engine(Kind.THREADS, queueDepth);
        }
    }

    /** A device that takes over the file, and closes it. */
    public Device on(DeviceFile file) {
        try {
            return switch (kind) {
                case PREAD, THREADS -> new PreadDevice(file, queueDepth);
                case IO_URING -> new UringDevice(file, queueDepth);
                case JNR -> new PreadDevice(file, 1, JnrCalls::pread, JnrCalls::pwrite);
            };
        } catch (RuntimeException e) {
            file.close();
            throw e;
        }
    }

    /** Refuses now an engine that would fail on every device, which must not make disks look missing. */
    public Engine checked() {
        if (kind == Kind.IO_URING) {
            new Ring(1).close();
        }
        return this;
    }
}
