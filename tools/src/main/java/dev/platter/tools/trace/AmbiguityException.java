package dev.platter.tools.trace;

/** A value has two readings. No skipping of lines helps; the message names the option that does. */
final class AmbiguityException extends RuntimeException {
    AmbiguityException(String message) {
        super(message);
    }
}
