package dev.platter.devices.testing;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.SplittableRandom;

/** Image files and contents for tests. */
public final class Images {
    private Images() {}

    public static Path blank(Path file, long sizeBytes) {
        try (RandomAccessFile image = new RandomAccessFile(file.toFile(), "rw")) {
            image.setLength(sizeBytes);
            return file;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public static byte[] randomBytes(int length, long seed) {
        byte[] bytes = new byte[length];
        new SplittableRandom(seed).nextBytes(bytes);
        return bytes;
    }

    public static byte[] peek(Path file, long offsetBytes, int length) {
        try (RandomAccessFile image = new RandomAccessFile(file.toFile(), "r")) {
            byte[] bytes = new byte[length];
            image.seek(offsetBytes);
            image.readFully(bytes);
            return bytes;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public static void poke(Path file, long offsetBytes, byte[] bytes) {
        try (RandomAccessFile image = new RandomAccessFile(file.toFile(), "rw")) {
            image.seek(offsetBytes);
            image.write(bytes);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public static void flipBit(Path file, long offsetBytes) {
        poke(file, offsetBytes, new byte[] {(byte) (peek(file, offsetBytes, 1)[0] ^ 1)});
    }
}
