package dev.platter.devices.io;

import dev.platter.devices.PlatterException;

/** The file system under an image file is full. The disk itself is sound. */
public final class NoSpaceException extends PlatterException {
    NoSpaceException(String action) {
        super("Cannot " + action + ": no space left on device; free some room on the file system that holds it.");
    }
}
