package dev.platter.controller.disks;

import dev.platter.devices.PlatterException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;

/** Keeps an array's directory to one writing process. The kernel frees it when the process ends, however it ends. */
public final class WriterLock implements AutoCloseable {
    static final String FILE_NAME = "lock";

    private final FileChannel channel;

    public WriterLock(Path directory) {
        try {
            channel =
                    FileChannel.open(directory.resolve(FILE_NAME), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
        } catch (IOException e) {
            throw PlatterException.of("write to the array " + directory, e);
        }
        if (!tryLock()) {
            close();
            throw new PlatterException("Another process is writing to the array " + directory
                    + "; wait for it to finish, or stop it if it is a daemon.");
        }
    }

    @Override
    public void close() {
        try {
            channel.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private boolean tryLock() {
        try {
            return channel.tryLock() != null;
        } catch (OverlappingFileLockException _) {
            return false;
        } catch (IOException e) {
            close();
            throw PlatterException.of("lock the array", e);
        }
    }
}
