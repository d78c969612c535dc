package dev.platter.controller.loop;

import dev.platter.devices.PlatterException;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;

/** Steps a period loop on a thread of its own, and sleeps while no lane has a job. */
public final class LoopThread implements AutoCloseable {
    private final PeriodLoop loop;
    private final CompletableFuture<Boolean> ended;
    private volatile boolean stopping;

    /** Takes over the loop, and closes it. The observer hears of each period, on the loop's thread. */
    public LoopThread(PeriodLoop loop, Consumer<Period> observer) {
        this.loop = loop;
        this.ended = loop.clock().startThread("period loop", () -> run(observer));
    }

    public PeriodLoop loop() {
        return loop;
    }

    /** Completes when the loop has stopped, with its failure if it had one. Waiting jobs get that failure too. */
    public CompletableFuture<Boolean> ended() {
        return ended;
    }

    /** Waits for the periods under way. */
    @Override
    public void close() {
        stopping = true;
        loop.wake();
        ended.handle((_, _) -> true).join();
    }

    private boolean run(Consumer<Period> observer) {
        try (loop) {
            while (!stopping) {
                Optional<Period> period = loop.step();
                period.ifPresent(observer);
                if (period.isEmpty() && !stopping) {
                    loop.awaitNews();
                }
            }
            while (!loop.isIdle()) {
                loop.drain().ifPresent(observer);
            }
            return true;
        } catch (InterruptedException e) {
            throw new PlatterException("The period loop was interrupted.", e);
        }
    }
}
