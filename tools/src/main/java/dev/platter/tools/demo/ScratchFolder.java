package dev.platter.tools.demo;

import dev.platter.devices.PlatterException;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Objects;

/** A new directory that is removed, with all that is in it, on close and on Ctrl-C. */
public final class ScratchFolder implements AutoCloseable {
    private static final int REMOVAL_ATTEMPTS = 5;

    private final Path path;
    private final Thread onSignal = new Thread(this::close);

    public ScratchFolder(Path parent, String prefix) {
        try {
            path = Files.createTempDirectory(parent, prefix);
        } catch (IOException e) {
            throw PlatterException.of("make a directory in " + parent, e);
        }
        Runtime.getRuntime().addShutdownHook(onSignal);
    }

    /** /tmp is often in memory, where direct I/O means nothing; /var/tmp hardly ever is. */
    public static Path defaultParent() {
        String chosen = System.getenv("TMPDIR");
        if (chosen != null && !chosen.isEmpty()) {
            return Path.of(chosen);
        }
        return Path.of(Files.isWritable(Path.of("/var/tmp")) ? "/var/tmp" : System.getProperty("java.io.tmpdir"));
    }

    public Path path() {
        return path;
    }

    /** For a caller that handles signals itself, and will close this in good order. */
    public void leaveSignalsToCaller() {
        Runtime.getRuntime().removeShutdownHook(onSignal);
    }

    /** On Ctrl-C other threads may still be making files, so one pass may not do. */
    @Override
    public void close() {
        for (int attempt = 0; attempt < REMOVAL_ATTEMPTS && Files.exists(path); attempt++) {
            remove(path.toFile());
        }
    }

    private static void remove(File file) {
        if (!Files.isSymbolicLink(file.toPath())) {
            Arrays.stream(Objects.requireNonNullElse(file.listFiles(), new File[0]))
                    .forEach(ScratchFolder::remove);
        }
        file.delete();
    }
}
