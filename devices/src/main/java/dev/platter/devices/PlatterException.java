package dev.platter.devices;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** A failure that the user can act on. Its message is one sentence that names the cause and the remedy. */
public class PlatterException extends RuntimeException {
    public PlatterException(String message) {
        super(message);
    }

    public PlatterException(String message, @Nullable Throwable cause) {
        super(message, cause);
    }

    /** A file operation that failed, as in "Cannot read x: permission denied." */
    public static PlatterException of(String action, IOException cause) {
        String reason = switch (cause) {
            case NoSuchFileException _ -> "no such file or directory";
            case AccessDeniedException _ -> "permission denied";
            case FileAlreadyExistsException _ -> "a file of that name is in the way";
            case NotDirectoryException _ -> "not a directory";
            case FileSystemException e when e.getReason() != null -> e.getReason();
            default -> String.valueOf(cause.getMessage());
        };
        return new PlatterException("Cannot " + action + ": " + reason.toLowerCase(Locale.ROOT) + ".", cause);
    }
}
