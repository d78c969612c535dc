package dev.platter.devices.io;

import dev.platter.devices.PlatterException;
import java.nio.file.Path;

/** A device cannot be had for writing, although it may well be read. */
public final class NotWritableException extends PlatterException {
    private final String reason;

    /** The reason is a clause without its subject, such as "is write-protected". */
    public NotWritableException(Path path, String reason, String remedy) {
        super(path + " " + reason + "; " + remedy + ".");
        this.reason = reason;
    }

    /** As a clause, such as "it is write-protected". */
    public String reason() {
        return "it " + reason;
    }
}
