package dev.platter.devices;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/** One device's thread, which works off a queue each time that something was added to it. It ends when long idle. */
public final class QueueThread {
    private static final long IDLE_SECONDS = 10;

    private final Consumer<TransferQueue> workOff;
    private final Executor thread;
    private final Set<TransferQueue> due = ConcurrentHashMap.newKeySet();

    /** {@code workOff} returns when the queue is empty. */
    public QueueThread(String deviceName, Consumer<TransferQueue> workOff) {
        this.workOff = workOff;
        thread = new ThreadPoolExecutor(
                0,
                1,
                IDLE_SECONDS,
                TimeUnit.SECONDS,
                new LinkedBlockingQueue<>(),
                Thread.ofPlatform().daemon().name("sweep " + deviceName).factory());
    }

    public void start(TransferQueue queue) {
        if (due.add(queue)) {
            thread.execute(() -> {
                due.remove(queue);
                workOff.accept(queue);
            });
        }
    }
}
