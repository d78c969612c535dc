package dev.platter.controller.array;

import dev.platter.devices.PlatterException;

/** A title does not fit. Nothing of it stays in the array. */
public final class ArrayFullException extends PlatterException {
    ArrayFullException(String message) {
        super(message);
    }
}
