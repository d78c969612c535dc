package dev.platter.controller.array;

import dev.platter.devices.PlatterException;

/** The name is taken, and replacing was not asked for. */
public final class TitleExistsException extends PlatterException {
    TitleExistsException(String name) {
        super("The array already has a title '" + name + "'; choose another with --name, or pass --replace.");
    }
}
