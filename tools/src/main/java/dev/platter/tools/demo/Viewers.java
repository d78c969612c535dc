package dev.platter.tools.demo;

import dev.platter.controller.plugin.Placer;
import dev.platter.controller.store.local.Daemon;
import dev.platter.controller.store.local.OpenTitle;
import dev.platter.controller.store.local.TitleStream;
import dev.platter.devices.ByteRange;
import dev.platter.devices.Clock;
import dev.platter.devices.PlatterException;
import java.util.List;
import java.util.Optional;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/** Keeps a daemon under load: each viewer plays titles at their rate, from a random place, one after another. */
public final class Viewers implements AutoCloseable {
    private static final long PAUSE_NANOS = 2_000_000_000;

    private final Daemon daemon;
    private final DemoArray demo;
    private final List<Thread> threads;

    public Viewers(Daemon daemon, DemoArray demo, int count, long seed) {
        this.demo = demo;
        this.daemon = daemon;
        threads = IntStream.range(0, count)
                .mapToObj(viewer -> Thread.ofVirtual().start(() -> watch(Placer.randomFor(seed, viewer, 0))))
                .toList();
    }

    @Override
    public void close() {
        threads.forEach(Thread::interrupt);
        try {
            for (Thread thread : threads) {
                thread.join();
            }
        } catch (InterruptedException _) {
            Thread.currentThread().interrupt();
        }
    }

    private void watch(RandomGenerator random) {
        Clock.SYSTEM.waitUntil(System.nanoTime() + random.nextLong(PAUSE_NANOS));
        while (!Thread.currentThread().isInterrupted()) {
            try (OpenTitle title = daemon.openTitle(demo.anyTitle(random))) {
                play(title, random.nextLong(Math.max(1, title.info().sizeBytes())));
            } catch (PlatterException _) {
                // Refused, or the title was removed: a viewer just tries again.
                Clock.SYSTEM.waitUntil(System.nanoTime() + PAUSE_NANOS);
            }
        }
    }

    private void play(OpenTitle title, long fromByte) {
        try (TitleStream playback =
                title.play(new ByteRange(fromByte, title.info().sizeBytes()), false, Optional.empty())) {
            while (playback.hasNext() && !Thread.currentThread().isInterrupted()) {
                long playingNanos = (long) (1e9 * playback.next().byteSize() / DemoArray.BYTES_PER_SECOND);
                Clock.SYSTEM.waitUntil(System.nanoTime() + playingNanos);
            }
        }
    }
}
