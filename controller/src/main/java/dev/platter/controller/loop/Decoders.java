package dev.platter.controller.loop;

import dev.platter.controller.buffers.Buffer;
import dev.platter.controller.coding.BlockPart;
import dev.platter.controller.coding.Coding;
import dev.platter.controller.coding.Span;
import dev.platter.devices.Clock;
import dev.platter.devices.PlatterException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Decodes on threads of its own, so that the loop goes on feeding the disks. A thread lives only while there is work. */
final class Decoders {
    private static final int MOST_THREADS = Runtime.getRuntime().availableProcessors();

    private static final int LEAST_BYTES = 32 << 10;

    /** The rest of the processors' time is for checking and sending. */
    private static final double USABLE_SHARE = 0.5;

    /** The speed is judged over about this much, by when the code has been compiled. */
    private static final long JUDGED_BYTES = 1L << 30;

    private record Work(BlockRead read, List<Span> spans, Buffer buffer, Consumer<Boolean> whenChecked) {}

    private record Verdict(Work work, BooleanSupplier isSound) {}

    private final Clock clock;
    private final Runnable wakeLoop;
    private final Deque<Work> waiting = new ArrayDeque<>();
    private final Queue<Verdict> verdicts = new ConcurrentLinkedQueue<>();
    private int threads;
    private long decodedBytes;
    private long decodingNanos;
    private volatile double bytesPerSecond = Double.POSITIVE_INFINITY;
    private volatile @Nullable RuntimeException stoppedBy;

    Decoders(Clock clock, Runnable wakeLoop) {
        this.clock = clock;
        this.wakeLoop = wakeLoop;
    }

    /** A few pages are decoded sooner than a thread is woken. */
    static boolean isWorthAThread(BlockPart part, List<Span> spans) {
        return Coding.needsDecoding(part, spans) && (long) part.block().need() * part.rangeBytes() >= LEAST_BYTES;
    }

    /** Takes over the buffer. {@link #finishDone} later tells whether the spans were sound, and then closes it. */
    void add(BlockRead read, List<Span> spans, Buffer buffer, Consumer<Boolean> whenChecked) {
        synchronized (this) {
            waiting.addLast(new Work(read, spans, buffer, whenChecked));
            if (threads == MOST_THREADS) {
                return;
            }
            threads++;
        }
        var _ = clock.startThread("platter-decoding", this::decodeAll);
    }

    /** For the loop's thread, and for any once that has stopped. */
    void finishDone() {
        for (Verdict verdict = verdicts.poll(); verdict != null; verdict = verdicts.poll()) {
            Work work = verdict.work();
            RuntimeException reason = stoppedBy;
            try (Buffer _ = work.buffer()) {
                if (reason == null) {
                    work.whenChecked().accept(verdict.isSound().getAsBoolean());
                } else {
                    work.read().abandon(reason);
                }
            } catch (RuntimeException e) {
                work.read().abandon(e);
                throw e;
            }
        }
    }

    synchronized boolean isBusy() {
        return threads > 0 || !verdicts.isEmpty();
    }

    /** How much may be decoded, at the speed seen lately. There is no limit until that is known. */
    double bytesPerSecond() {
        return bytesPerSecond;
    }

    void abandonAll(RuntimeException reason) {
        stoppedBy = reason;
        finishDone();
    }

    private boolean decodeAll() {
        for (Work work = next(); work != null; work = next()) {
            long startNanos = System.nanoTime();
            verdicts.add(new Verdict(work, decode(work)));
            noteSpeed(work, System.nanoTime() - startNanos);
            if (stoppedBy == null) {
                wakeLoop.run();
            } else {
                finishDone();
            }
        }
        return true;
    }

    /** A failure is thrown on the loop's thread, which then stops as it does for its own. */
    private static BooleanSupplier decode(Work work) {
        try {
            boolean sound =
                    work.read().verifier().accepts(work.spans(), work.buffer().segments());
            return () -> sound;
        } catch (RuntimeException | OutOfMemoryError e) {
            return () -> {
                throw new PlatterException("Decoding stopped: " + e + ".", e);
            };
        }
    }

    private synchronized @Nullable Work next() {
        threads -= waiting.isEmpty() ? 1 : 0;
        return waiting.pollFirst();
    }

    private synchronized void noteSpeed(Work work, long nanos) {
        decodedBytes += work.spans().stream().mapToLong(Span::lengthBytes).sum();
        decodingNanos += nanos;
        if (decodedBytes >= JUDGED_BYTES) {
            bytesPerSecond = USABLE_SHARE * MOST_THREADS * 1e9 * decodedBytes / decodingNanos;
            decodedBytes /= 2;
            decodingNanos /= 2;
        }
    }
}
