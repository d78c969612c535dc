package dev.platter.controller.testing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.platter.devices.Clock;
import dev.platter.devices.Parallel;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Random;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/**
 * Runs all an array's threads on the test's own, one at a time, in an order that the seed decides. Time passes only
 * while they wait, so a minute's hang costs nothing and no run depends on the machine.
 */
public final class SeededClock implements Clock {
    /** A thread may be put off for this long, as on a busy machine. */
    private static final long JITTER_NANOS = 2_000_000;

    private static final long LONGEST_RUN_NANOS = TimeUnit.HOURS.toNanos(1);

    private record Timer(long atNanos, long number, Runnable action) {}

    private final Random random;
    private final List<Runnable> ready = new ArrayList<>();
    private final Queue<Timer> timers =
            new PriorityQueue<>(Comparator.comparingLong(Timer::atNanos).thenComparingLong(Timer::number));

    /** Those that a thread of the JVM or the test runner has woken, after they had met it at a lock. */
    private final BlockingQueue<Runnable> wokenFromOutside = new LinkedBlockingQueue<>();

    private volatile Thread owner = Thread.currentThread();
    private final Thread.Builder threads;
    private Runnable afterEachStep = () -> {};
    private long nowNanos;
    private long timersMade;

    public SeededClock(long seed) {
        random = new Random(seed);
        try {
            var builder = Class.forName("java.lang.ThreadBuilders$VirtualThreadBuilder")
                    .getDeclaredConstructor(Executor.class);
            builder.setAccessible(true);
            threads = (Thread.Builder) builder.newInstance((Executor) this::makeReady);
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("this JDK has no virtual threads with a scheduler of their own", e);
        }
    }

    public void afterEachStep(Runnable observer) {
        afterEachStep = observer;
    }

    /** Runs the work, and whatever threads it starts, until it ends. */
    public void run(Runnable work) {
        owner = Thread.currentThread();
        CompletableFuture<Boolean> main = startThread("test", () -> {
            work.run();
            return true;
        });
        while (!main.isDone()) {
            takeWokenFromOutside();
            assertThat(ready.size() + timers.size())
                    .as("threads or timers that can go on")
                    .isPositive();
            assertThat(nowNanos).as("the simulated time").isLessThan(LONGEST_RUN_NANOS);
            if (ready.isEmpty()
                    || (!timers.isEmpty()
                            && timers.element().atNanos() < nowNanos + JITTER_NANOS
                            && random.nextInt(8) == 0)) {
                nowNanos = Math.max(nowNanos, timers.element().atNanos());
                timers.remove().action().run();
            } else {
                ready.remove(random.nextInt(ready.size())).run();
            }
            afterEachStep.run();
        }
        if (main.state() == Future.State.FAILED && main.exceptionNow() instanceof Error failure) {
            throw failure;
        }
        Parallel.await(main);
    }

    /** How long the work takes. */
    public Duration time(Runnable work) {
        long startNanos = nowNanos;
        work.run();
        return Duration.ofNanos(nowNanos - startNanos);
    }

    public void sleep(Duration time) {
        waitUntil(nowNanos + time.toNanos());
    }

    @Override
    public long nowNanos() {
        return nowNanos;
    }

    @Override
    public void waitUntil(long deadlineNanos) {
        CompletableFuture<Boolean> due = new CompletableFuture<>();
        schedule(deadlineNanos, () -> due.complete(true));
        due.join();
    }

    @Override
    public void schedule(long atNanos, Runnable action) {
        timers.add(new Timer(atNanos, timersMade++, action));
    }

    @Override
    public <T> T poll(BlockingQueue<T> items, long timeoutNanos) {
        if (timeoutNanos <= 0 || !items.isEmpty()) {
            // The other threads would be running meanwhile.
            waitUntil(nowNanos + 10_000);
            return items.poll();
        }
        Timer timeout = new Timer(
                nowNanos + Math.min(timeoutNanos, 2 * LONGEST_RUN_NANOS),
                timersMade++,
                Thread.currentThread()::interrupt);
        timers.add(timeout);
        try {
            return items.take();
        } catch (InterruptedException _) {
            return null;
        } finally {
            timers.remove(timeout);
            Thread.interrupted();
        }
    }

    @Override
    public <T> CompletableFuture<T> startThread(String name, Supplier<T> work) {
        return CompletableFuture.supplyAsync(work, threads.name(name)::start);
    }

    private void makeReady(Runnable thread) {
        Thread waker = Thread.currentThread();
        (waker.isVirtual() || waker.equals(owner) ? ready : wokenFromOutside).add(thread);
    }

    private void takeWokenFromOutside() {
        wokenFromOutside.drainTo(ready);
        if (ready.isEmpty() && timers.isEmpty()) {
            try {
                Optional.ofNullable(wokenFromOutside.poll(20, TimeUnit.SECONDS)).ifPresent(ready::add);
            } catch (InterruptedException e) {
                throw new AssertionError(e);
            }
        }
    }
}
