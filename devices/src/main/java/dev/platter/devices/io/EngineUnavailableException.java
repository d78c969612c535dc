package dev.platter.devices.io;

import dev.platter.devices.PlatterException;

/** io_uring is blocked or missing, as it is by default in Docker. */
final class EngineUnavailableException extends PlatterException {
    private final String reason;

    EngineUnavailableException(String reason) {
        super("io_uring is not available here (" + reason + "); use --engine auto.");
        this.reason = reason;
    }

    String reason() {
        return reason;
    }
}
