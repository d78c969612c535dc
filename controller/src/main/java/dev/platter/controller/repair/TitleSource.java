package dev.platter.controller.repair;

import static java.util.Objects.requireNonNull;

import dev.platter.controller.array.DiskArray;
import dev.platter.controller.loop.Lane;
import dev.platter.controller.namespace.Pin;
import dev.platter.controller.namespace.StoredTitle;
import dev.platter.controller.streams.ReadStream;
import dev.platter.controller.streams.TitleReader;
import dev.platter.devices.ByteRange;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.nio.channels.ReadableByteChannel;
import org.jspecify.annotations.Nullable;

/** A pinned title's checked bytes. It lets go of the pin after the last, so that a commit can free the slots at once. */
final class TitleSource implements ReadableByteChannel {
    private final Pin pin;
    private final StoredTitle title;
    private @Nullable ReadStream stream;
    private long offsetBytes;
    private boolean open = true;

    /** Takes over the pin. */
    TitleSource(Pin pin) {
        this.pin = pin;
        this.title = pin.title();
    }

    /** Begins to read, a block at a time. The lane stays its caller's. */
    void start(DiskArray array, Lane lane) {
        stream = TitleReader.open(
                array, lane, title, new ByteRange(0, title.sizeBytes()), title.blockBytes(), title.blockBytes());
    }

    @Override
    public int read(ByteBuffer into) {
        ReadStream reads = requireNonNull(stream);
        if (reads.isAtEnd()) {
            close();
            return -1;
        }
        MemorySegment rest = reads.current().asSlice(offsetBytes);
        int lengthBytes = (int) Math.min(rest.byteSize(), into.remaining());
        into.put(rest.asSlice(0, lengthBytes).asByteBuffer());
        offsetBytes += lengthBytes;
        if (lengthBytes == rest.byteSize()) {
            offsetBytes = 0;
            reads.advance();
        }
        return lengthBytes;
    }

    @Override
    public boolean isOpen() {
        return open;
    }

    @Override
    public void close() {
        if (open) {
            open = false;
            if (stream != null) {
                stream.discardBuffer();
            }
            pin.close();
        }
    }
}
