package dev.platter.tools.demo;

import java.nio.ByteBuffer;
import java.nio.channels.ReadableByteChannel;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;

/** Seeded bytes that do not compress. */
public final class RandomBytes implements ReadableByteChannel {
    private final RandomGenerator random;
    private final byte[] chunk = new byte[1 << 16];
    private long leftBytes;

    public RandomBytes(long lengthBytes, long seed) {
        this.random = new SplittableRandom(seed);
        this.leftBytes = lengthBytes;
    }

    @Override
    public int read(ByteBuffer into) {
        if (leftBytes == 0) {
            return -1;
        }
        int lengthBytes = (int) Math.min(leftBytes, Math.min(chunk.length, into.remaining()));
        random.nextBytes(chunk);
        into.put(chunk, 0, lengthBytes);
        leftBytes -= lengthBytes;
        return lengthBytes;
    }

    @Override
    public boolean isOpen() {
        return true;
    }

    @Override
    public void close() {}
}
