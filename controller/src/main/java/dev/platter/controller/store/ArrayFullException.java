package dev.platter.controller.store;

import dev.platter.devices.PlatterException;

/** A title does not fit. Nothing of it stays in the array. */
public final class ArrayFullException extends PlatterException {
    public ArrayFullException(String message) {
        super(message);
    }
}
