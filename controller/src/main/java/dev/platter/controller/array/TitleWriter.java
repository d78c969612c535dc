package dev.platter.controller.array;

import dev.platter.api.Layout;
import dev.platter.controller.buffers.Buffer;
import dev.platter.controller.coding.Coding;
import dev.platter.controller.coding.StoredBlock;
import dev.platter.controller.catalog.Catalog;
import dev.platter.controller.catalog.StoredTitle;
import dev.platter.controller.loop.Lane;
import dev.platter.controller.plugin.Placer;
import dev.platter.devices.Parallel;
import dev.platter.devices.PlatterException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.ReadableByteChannel;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.LongConsumer;

/** Stores one title through the period loop, in constant memory. It is in the array whole, or not at all. */
public final class TitleWriter {
    private final DiskArray array;
    private final Catalog catalog;
    private final NewTitle wanted;
    private final SlotChooser slots;
    private final Set<Integer> holders = new HashSet<>();
    private final Deque<CompletableFuture<?>> writes = new ArrayDeque<>();
    private Runnable precondition = () -> {};

    /** Refuses a title whose name is taken, or that cannot fit, before any of it is read. */
    public TitleWriter(DiskArray array, Placer placer, NewTitle wanted) {
        array.checkVacant(wanted);
        this.array = array;
        this.catalog = array.catalog();
        this.wanted = wanted;
        this.slots = new SlotChooser(array, placer, wanted);
    }

    /** The check runs as the title is committed, with no other change in between, and throws to refuse it. */
    public TitleWriter onlyIf(Runnable check) {
        precondition = check;
        return this;
    }

    public Layout layout() {
        return slots.title().layout();
    }

    /**
     * Returns once the title is durable. Takes over the lane, and closes it.
     *
     * @param progress hears of the bytes taken so far
     */
    public StoredTitle store(Lane lane, ReadableByteChannel source, LongConsumer progress) {
        try (lane) {
            catalog.titles().addPending(slots.title());
            try {
                StoredTitle title = slots.title().withSize(writeBlocks(lane, source, progress));
                array.commits().store(title, holders, wanted.replace(), precondition);
                return title;
            } catch (RuntimeException e) {
                lane.close();
                undo(e);
                throw e;
            }
        }
    }

    private long writeBlocks(Lane lane, ReadableByteChannel source, LongConsumer progress) {
        Layout layout = layout();
        long sizeBytes = 0;
        for (long index = 0; sizeBytes == index * catalog.blockBytes(); index++) {
            try (Buffer buffer = array.buffers()
                    .lend(StoredBlock.bufferBytes(catalog.blockBytes(), layout.need(), layout.maxFragments()))) {
                int lengthBytes = fill(
                        source, buffer.memory().asSlice(0, catalog.blockBytes()).asByteBuffer());
                if (lengthBytes > 0) {
                    StoredBlock block = slots.place(index, lengthBytes, Coding.checksum(buffer.memory(), lengthBytes));
                    block.slots().forEach(slot -> holders.add(slot.disk()));
                    Coding.encode(block, buffer.memory());
                    writes.addLast(lane.write(block, buffer.share()));
                    sizeBytes += lengthBytes;
                    progress.accept(sizeBytes);
                }
            }
            awaitWrites(2 * lane.blocksPerPeriod());
        }
        awaitWrites(0);
        return sizeBytes;
    }

    private int fill(ReadableByteChannel source, ByteBuffer block) {
        try {
            boolean more = true;
            while (more && block.hasRemaining()) {
                more = source.read(block) >= 0;
            }
            return block.position();
        } catch (IOException e) {
            throw PlatterException.of("read the contents of '" + slots.title().name() + "'", e);
        }
    }

    private void awaitWrites(int allowedOut) {
        while (writes.size() > allowedOut) {
            Parallel.await(writes.removeFirst());
        }
    }

    /** The slots may be freed only when no write to them is still under way. */
    private void undo(RuntimeException failure) {
        writes.forEach(write -> write.handle((_, _) -> true).join());
        try {
            array.commits().abandon(slots.title());
        } catch (RuntimeException e) {
            failure.addSuppressed(e);
        }
    }
}
