package dev.platter.controller.store;

import dev.platter.devices.PlatterException;
import org.jspecify.annotations.Nullable;

/** The name is taken, and replacing was not asked for. */
public final class TitleExistsException extends PlatterException {
    public TitleExistsException(String name) {
        this(
                "The array already has a title '" + name
                        + "'; choose another name, or ask to replace it (--replace, or a PUT without If-None-Match).",
                null);
    }

    /** As a daemon has worded it. */
    public TitleExistsException(String message, @Nullable Throwable cause) {
        super(message, cause);
    }
}
