package dev.platter.tools.folders;

import dev.platter.devices.PlatterException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.LinkOption;
import java.nio.file.Path;

/** File names whose bytes are not text in the locale's encoding. Java shows each such byte as U+FFFD, and cannot open them by that. */
public final class FileNames {
    private static final char REPLACEMENT = 0xFFFD;

    private FileNames() {}

    /** Refuses a typed path that is missing because the shell's bytes could not be decoded. */
    public static void requireText(Path typed) {
        if (typed.toString().indexOf(REPLACEMENT) >= 0 && Files.notExists(typed, LinkOption.NOFOLLOW_LINKS)) {
            throw new PlatterException(notText(typed));
        }
    }

    /** For a name that came from its folder, and so still has its bytes. */
    static boolean isText(Path listed) {
        try {
            return listed.toString().indexOf(REPLACEMENT) < 0 || listed.equals(Path.of(listed.toString()));
        } catch (InvalidPathException _) {
            return false;
        }
    }

    static String notText(Path path) {
        return "The name of " + path + " is not valid " + System.getProperty("native.encoding")
                + "; rename it, for instance with convmv.";
    }
}
