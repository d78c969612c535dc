package dev.platter.controller.loop;

import java.util.Optional;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Steps a period loop on a thread of its own, and sleeps while no lane has a job. */
public final class LoopThread implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(LoopThread.class);

    private final PeriodLoop loop;
    private final Thread thread;
    private volatile boolean stopping;

    /** Takes over the loop, and closes it. The observer hears of each period, on the loop's thread. */
    public LoopThread(PeriodLoop loop, Consumer<Period> observer) {
        this.loop = loop;
        this.thread = Thread.ofPlatform().daemon().name("period loop").start(() -> run(observer));
    }

    public PeriodLoop loop() {
        return loop;
    }

    /** Waits for the period under way, so that no transfer outlives the call. */
    @Override
    public void close() {
        stopping = true;
        loop.wake();
        try {
            thread.join();
        } catch (InterruptedException _) {
            Thread.currentThread().interrupt();
        }
    }

    private void run(Consumer<Period> observer) {
        try (loop) {
            while (!stopping) {
                Optional<Period> period = loop.step();
                period.ifPresent(observer);
                if (period.isEmpty() && !stopping) {
                    loop.awaitNews();
                }
            }
        } catch (RuntimeException e) {
            // The loop has handed the failure to everyone who waits on it.
            LOG.debug("The period loop stopped", e);
        }
    }
}
