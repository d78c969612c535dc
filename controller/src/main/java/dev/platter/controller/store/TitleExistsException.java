package dev.platter.controller.store;

import dev.platter.devices.PlatterException;

/** The name is taken, and replacing was not asked for. */
public final class TitleExistsException extends PlatterException {
    public TitleExistsException(String name) {
        super("The array already has a title '" + name
                + "'; choose another name, or ask to replace it (--replace, or a PUT without If-None-Match).");
    }
}
