package dev.platter.controller.store;

import dev.platter.devices.PlatterException;

/** The change is well formed, but would harm what is running now. */
public final class ConflictException extends PlatterException {
    public ConflictException(String message) {
        super(message);
    }

    public ConflictException(String message, Throwable cause) {
        super(message, cause);
    }
}
