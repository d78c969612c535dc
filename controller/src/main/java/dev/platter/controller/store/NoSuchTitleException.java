package dev.platter.controller.store;

import dev.platter.devices.PlatterException;
import dev.platter.devices.UserText;

/** The array holds no title of that name. */
public final class NoSuchTitleException extends PlatterException {
    public NoSuchTitleException(String name) {
        super("There is no title '" + UserText.excerpt(name) + "' in the array; 'platter ls' lists what is there.");
    }
}
