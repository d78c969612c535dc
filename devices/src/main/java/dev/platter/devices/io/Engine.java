package dev.platter.devices.io;

import dev.platter.devices.Device;
import dev.platter.devices.WrongCallException;
import java.util.Locale;
import java.util.function.Consumer;

/**
 * How transfers reach the kernel.
 *
 * @param queueDepth how many transfers of a sweep the drive has at once
 */
public record Engine(Kind kind, int queueDepth) {
    public static final Engine PREAD = new Engine(Kind.PREAD, 1);
    public static final int MAX_QUEUE_DEPTH = 256;

    /** The engines. */
    public enum Kind {
        PREAD,
        IO_URING,
        JNR;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    public Engine {
        if (queueDepth < 1 || queueDepth > MAX_QUEUE_DEPTH) {
            throw new WrongCallException(
                    "The queue depth must be from 1 to " + MAX_QUEUE_DEPTH + ", not " + queueDepth + ".");
        }
        if (queueDepth > 1 && kind != Kind.IO_URING) {
            throw new WrongCallException(
                    "The " + kind + " engine makes one transfer at a time; for a deeper queue, use --engine io_uring.");
        }
    }

    /** The io_uring engine where it works. Elsewhere it is pread, and the reason is told. */
    public static Engine auto(int queueDepth, Consumer<String> onFallback) {
        Engine wanted = new Engine(Kind.IO_URING, queueDepth);
        try {
            new Ring(queueDepth).close();
            return wanted;
        } catch (EngineUnavailableException e) {
            onFallback.accept("io_uring is not available here (" + e.reason() + "), so the pread engine is used.");
            return PREAD;
        }
    }

    /** A device that takes over the file, and closes it. */
    public Device on(DeviceFile file) {
        try {
            return switch (kind) {
                case PREAD -> new PreadDevice(file);
                case IO_URING -> new UringDevice(file, queueDepth);
                case JNR -> new PreadDevice(file, JnrCalls::pread, JnrCalls::pwrite);
            };
        } catch (RuntimeException e) {
            file.close();
            throw e;
        }
    }

    /** Refuses now an engine that would fail on every device, which must not make disks look missing. */
    public Engine checked() {
        if (kind == Kind.IO_URING) {
            new Ring(queueDepth).close();
        }
        return this;
    }
}
