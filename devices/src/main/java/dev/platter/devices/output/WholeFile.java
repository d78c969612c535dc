package dev.platter.devices.output;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.platter.devices.PlatterException;
import dev.platter.devices.WrongCallException;
import dev.platter.devices.io.DeviceNode;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.WritableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.UUID;

/**
 * A file that appears whole or not at all. It is written under another name, which is removed on failure and on
 * Ctrl-C. Pipes and devices are written in place, since they cannot be replaced.
 */
public final class WholeFile {
    /** Writes the contents. */
    public interface Contents {
        void writeTo(FileChannel out) throws IOException;
    }

    private WholeFile() {}

    public static void write(Path file, String text) {
        write(file, out -> writeFully(out, UTF_8.encode(text)));
    }

    public static void write(Path file, Contents contents) {
        write(file, Optional.empty(), contents);
    }

    /** A file gets this time; a pipe or a device keeps its own. */
    public static void write(Path file, Optional<Instant> modifiedAt, Contents contents) {
        checkWritable(file);
        try {
            if (isStream(file)) {
                try (FileChannel out = FileChannel.open(file, StandardOpenOption.WRITE, StandardOpenOption.APPEND)) {
                    contents.writeTo(out);
                }
            } else {
                replace(Files.exists(file) ? file.toRealPath() : file.toAbsolutePath(), modifiedAt, true, contents);
            }
        } catch (IOException e) {
            throw PlatterException.of("write " + file, e);
        }
    }

    /** For one of many files: it is left to the kernel to flush, as cp does. A link at its name is replaced, and not followed. */
    public static void replaceUnflushed(Path file, Optional<Instant> modifiedAt, Contents contents) throws IOException {
        replace(file, modifiedAt, false, contents);
    }

    public static void setModified(Path file, Instant time) {
        try {
            Files.setLastModifiedTime(file, FileTime.from(time));
        } catch (IOException e) {
            throw PlatterException.of("set the time of " + file, e);
        }
    }

    /** Refuses now what {@link #write} would refuse, so that no long job ends in a file that cannot be written. */
    public static void checkWritable(Path file) {
        if (file.toString().equals("-")) {
            throw new WrongCallException("This cannot go to standard output as '-'; name a file.");
        }
        Path folder = file.toAbsolutePath().getParent();
        if (folder == null || Files.isDirectory(file)) {
            throw new PlatterException(file + " is a directory; name a file.");
        }
        if (DeviceNode.isBlockDevice(file)) {
            throw new PlatterException(file + " is a block device, which this would overwrite; name a file.");
        }
        if (!Files.isDirectory(folder)) {
            throw new PlatterException("Cannot write " + file + ": there is no directory " + folder + ".");
        }
        if ((Files.exists(file) && !Files.isWritable(file)) || (!isStream(file) && !Files.isWritable(folder))) {
            throw new PlatterException("Cannot write " + file + ": permission denied.");
        }
    }

    /** Also refuses a file that is, by any name, one of those that the job reads. */
    public static void checkWritable(Path file, List<Path> inputs) {
        checkWritable(file);
        for (Path input : inputs) {
            if (Files.isRegularFile(file)
                    && (Files.isRegularFile(input) || DeviceNode.isBlockDevice(input))
                    && DeviceNode.of(file)
                            .identity()
                            .equals(DeviceNode.of(input).identity())) {
                throw new PlatterException("Writing " + file + " would destroy " + input + "; name another file.");
            }
        }
    }

    public static void writeFully(WritableByteChannel out, ByteBuffer bytes) throws IOException {
        while (bytes.hasRemaining()) {
            out.write(bytes);
        }
    }

    /** Gives a finished draft its name, durably. */
    public static void publish(Path draft, Path file) throws IOException {
        force(draft);
        Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
        force(requireNonNull(file.toAbsolutePath().getParent()));
    }

    /** Names like /dev/stdout count even when they lead to a file: the shell has that one open. */
    private static boolean isStream(Path file) {
        return Files.exists(file)
                && (!Files.isRegularFile(file)
                        || file.toAbsolutePath().toString().matches("/dev/(std(out|err)|fd/\\d+)|/proc/self/fd/\\d+"));
    }

    private static void replace(Path file, Optional<Instant> modifiedAt, boolean flushes, Contents contents)
            throws IOException {
        Path draft = file.resolveSibling(".platter-" + UUID.randomUUID() + ".part");
        Thread onSignal = new Thread(() -> draft.toFile().delete());
        Runtime.getRuntime().addShutdownHook(onSignal);
        try {
            try (FileChannel out = FileChannel.open(draft, StandardOpenOption.WRITE, StandardOpenOption.CREATE_NEW)) {
                if (Files.exists(file)) {
                    Files.setPosixFilePermissions(draft, Files.getPosixFilePermissions(file));
                }
                contents.writeTo(out);
            }
            modifiedAt.ifPresent(time -> setModified(draft, time));
            if (flushes) {
                publish(draft, file);
            } else {
                Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
            }
        } finally {
            Files.deleteIfExists(draft);
            try {
                Runtime.getRuntime().removeShutdownHook(onSignal);
            } catch (IllegalStateException _) {
                // The process is already ending, and the hook is doing no harm.
            }
        }
    }

    private static void force(Path path) throws IOException {
        try (FileChannel channel = FileChannel.open(path, StandardOpenOption.READ)) {
            channel.force(true);
        }
    }
}
