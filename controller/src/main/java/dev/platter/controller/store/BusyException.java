package dev.platter.controller.store;

import dev.platter.devices.PlatterException;

/** The daemon cannot take this on now, but may later. */
public final class BusyException extends PlatterException {
    public BusyException(String message) {
        super(message);
    }
}
