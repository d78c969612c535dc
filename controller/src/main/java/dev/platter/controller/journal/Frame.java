package dev.platter.controller.journal;

import dev.platter.devices.label.Envelope;
import java.nio.ByteBuffer;
import java.util.UUID;

/**
 * One write to a journal, in an {@link Envelope}. Each frame repeats the checksum of the one before it, so that what
 * is left of an area's earlier use never reads as its continuation.
 *
 * <pre>
 * 0         16                  20       28           36            37
 * | disk id | previous checksum | commit | last title | ends commit | entries ...
 * </pre>
 *
 * @param lastTitle the highest title id given out so far
 */
record Frame(UUID diskId, int previousChecksum, long commit, long lastTitle, boolean endsCommit, ByteBuffer entries) {
    static final int HEADER_BYTES = 37;
    static final int MAX_STORED_BYTES = 256 << 10;
    static final int MAX_ENTRY_BYTES = MAX_STORED_BYTES - Envelope.HEADER_BYTES - HEADER_BYTES;
    static final Envelope ENVELOPE = new Envelope("PLATTERJ", MAX_ENTRY_BYTES + HEADER_BYTES);

    static Frame decode(ByteBuffer payload) {
        return new Frame(
                new UUID(payload.getLong(), payload.getLong()),
                payload.getInt(),
                payload.getLong(),
                payload.getLong(),
                payload.get() != 0,
                payload.slice());
    }

    long storedBytes() {
        return Envelope.storedBytes((long) HEADER_BYTES + entries.limit());
    }

    ByteBuffer encode() {
        return ByteBuffer.allocate(HEADER_BYTES + entries.remaining())
                .putLong(diskId.getMostSignificantBits())
                .putLong(diskId.getLeastSignificantBits())
                .putInt(previousChecksum)
                .putLong(commit)
                .putLong(lastTitle)
                .put((byte) (endsCommit ? 1 : 0))
                .put(entries.duplicate())
                .flip();
    }
}
