package dev.platter.devices.label;

import dev.platter.devices.PlatterException;

/** Stored data that is whole, but was written by a later Platter. */
public final class FormatTooNewException extends PlatterException {
    public FormatTooNewException(String what, int version) {
        super(what + " has format " + version + ", and this Platter reads up to " + Format.NEWEST.version()
                + "; upgrade Platter.");
    }
}
