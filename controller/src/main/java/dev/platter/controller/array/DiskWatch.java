package dev.platter.controller.array;

import dev.platter.controller.loop.Drive;
import dev.platter.devices.PlatterException;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Looks after the disks of an array that stays open, once a second. It touches none that is well, so idle disks can sleep. */
public final class DiskWatch implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(DiskWatch.class);
    private static final long PAUSE_NANOS = 1_000_000_000L;

    private final DiskArray array;
    private final Consumer<List<Drive>> prepare;
    private final BlockingQueue<Boolean> stop = new LinkedBlockingQueue<>();
    private final CompletableFuture<Boolean> ended;

    /** {@code prepare} hears of the new drives when a disk comes back, before anything is placed on it. */
    public DiskWatch(DiskArray array, Consumer<List<Drive>> prepare) {
        this.array = array;
        this.prepare = prepare;
        ended = array.clock().startThread("disk watch", this::run);
    }

    @Override
    public void close() {
        stop.add(true);
        ended.handle((_, _) -> true).join();
    }

    private boolean run() {
        try {
            while (array.clock().poll(stop, PAUSE_NANOS) == null) {
                look();
            }
        } catch (InterruptedException _) {
            Thread.currentThread().interrupt();
        }
        return true;
    }

    private void look() {
        try {
            array.followDisks();
            if (array.membership().takeBackReturned(prepare)) {
                array.commits().awaitJournals();
            }
            array.drives().forEach(Drive::probeIfDue);
            array.membership().saveRecords(array.commits());
        } catch (PlatterException e) {
            LOG.debug("The disks could not be looked after", e);
        } catch (RuntimeException e) {
            LOG.warn("The disks could not be looked after", e);
        }
    }
}
