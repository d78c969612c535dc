package dev.platter.devices;

/** The call itself is wrong, whatever the state of the disks: an unknown name, or options that clash. */
public final class WrongCallException extends PlatterException {
    public WrongCallException(String message) {
        super(message);
    }

    public WrongCallException(String message, Throwable cause) {
        super(message, cause);
    }
}
