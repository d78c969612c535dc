package dev.platter.controller.loop;

import dev.platter.api.Plan;
import dev.platter.controller.block.Buffer;
import dev.platter.controller.block.Coding;
import dev.platter.controller.block.Piece;
import dev.platter.devices.Clock;
import dev.platter.devices.Device;
import dev.platter.devices.PlatterException;
import dev.platter.devices.Transfer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.PriorityBlockingQueue;
import java.util.function.LongFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Runs one period's sweeps, all disks in parallel. The disks' threads only move bytes. The loop's thread checks and
 * delivers each block as its last piece arrives, and sends a bad read to other fragments within the same period.
 */
final class Sweeps {
    private sealed interface Event {
        long atNanos();
    }

    private record StepEnded(
            long atNanos, Step step, @Nullable PlatterException failure) implements Event {}

    private record SweepEnded(long atNanos, int disk, long nanos) implements Event {}

    /** Simulated disks report whole sweeps at once, and the clock must pass through their events in order. */
    private static final Comparator<Event> EARLIEST =
            Comparator.comparingLong(Event::atNanos).thenComparing(event -> event instanceof SweepEnded);

    private final List<Arm> arms;
    private final LongFunction<Buffer> buffers;
    private final boolean movesBytes;
    private final Map<Integer, List<Step>> unsent = new TreeMap<>();
    private final BlockingQueue<Event> events = new PriorityBlockingQueue<>(64, EARLIEST);
    private final List<Move> moves = new ArrayList<>();
    private final Clock clock;
    private final long[] busyNanos;
    private int sweepsOut;
    private int blocksRead;
    private long bytesVerified;
    private int badReads;

    Sweeps(List<Arm> arms, Clock clock, LongFunction<Buffer> buffers, boolean movesBytes) {
        this.clock = clock;
        this.arms = arms;
        this.buffers = buffers;
        this.movesBytes = movesBytes;
        this.busyNanos = new long[arms.size()];
    }

    void addRead(BlockRead read, List<Piece> pieces) {
        add(new Attempt(read, buffers.apply(read.block().bufferBytes()), pieces));
    }

    void addWrite(BlockWrite write) {
        add(new Attempt(
                write, write.buffer(), Piece.whole(write.block(), write.block().slots())));
    }

    /** Returns when every disk has finished. */
    Period run(Plan plan, long solveNanos, int hiccups) {
        long startNanos = clock.nowNanos();
        Prediction prediction = new Prediction(send());
        while (sweepsOut > 0) {
            Event event = nextEvent();
            clock.waitUntil(event.atNanos());
            switch (event) {
                case StepEnded(long atNanos, Step step, PlatterException failure) -> {
                    Transfer transfer = step.transfer();
                    moves.add(new Move(
                            step.slot().disk(),
                            transfer.isWrite(),
                            transfer.offsetBytes(),
                            transfer.lengthBytes(),
                            atNanos - startNanos));
                    if (step.attempt().pieceEnded(step.slot(), failure)) {
                        finish(step.attempt());
                    }
                }
                case SweepEnded(long _, int disk, long nanos) -> {
                    sweepsOut--;
                    busyNanos[disk] += nanos;
                    send();
                }
            }
        }

        return new Period(
                plan,
                prediction,
                solveNanos,
                clock.nowNanos() - startNanos,
                Arrays.stream(busyNanos).boxed().toList(),
                moves,
                blocksRead,
                bytesVerified,
                hiccups,
                badReads);
    }

    private void add(Attempt attempt) {
        for (Piece piece : attempt.pieces()) {
            unsent.computeIfAbsent(piece.slot().disk(), _ -> new ArrayList<>()).add(attempt.stepFor(piece));
        }
    }

    private List<Prediction.Sweep> send() {
        List<Prediction.Sweep> sent = new ArrayList<>();
        unsent.forEach((disk, steps) -> {
            Arm arm = arms.get(disk);
            sent.add(arm.order(steps));
            sweepsOut++;
            arm.run(() -> sweep(disk, steps));
        });
        unsent.clear();
        return sent;
    }

    private void sweep(int disk, List<Step> steps) {
        Device device = arms.get(disk).device();
        BitSet ended = new BitSet();
        long startNanos = clock.nowNanos();
        long nanos = 0;
        try {
            nanos = device.sweep(steps.stream().map(Step::transfer).toList(), (index, intoSweep, failure) -> {
                ended.set(index);
                events.add(new StepEnded(startNanos + intoSweep, steps.get(index), failure));
            });
        } catch (RuntimeException e) {
            PlatterException failure =
                    new PlatterException(device.name() + " failed in the middle of a sweep: " + e.getMessage(), e);
            IntStream.range(0, steps.size())
                    .filter(index -> !ended.get(index))
                    .forEach(index -> events.add(new StepEnded(startNanos, steps.get(index), failure)));
        } finally {
            events.add(new SweepEnded(Math.max(startNanos + nanos, clock.nowNanos()), disk, nanos));
        }
    }

    private void finish(Attempt attempt) {
        PlatterException failure = attempt.failure();
        switch (attempt.job()) {
            case BlockWrite write when failure != null -> write.abandon(failure);
            case BlockWrite write -> {
                write.buffer().close();
                write.written().complete(true);
            }
            case BlockRead read when failure != null -> retry(read, attempt);
            case BlockRead read
            when movesBytes
                    && !Coding.decode(
                            read.block(), attempt.pieces(), attempt.buffer().memory()) -> {
                read.noteMismatch(attempt.pieces());
                retry(read, attempt);
            }
            case BlockRead read -> {
                blocksRead++;
                bytesVerified += movesBytes ? read.block().lengthBytes() : 0;
                read.lane().markStarted();
                read.result().complete(attempt.buffer());
            }
        }
    }

    private void retry(BlockRead read, Attempt failed) {
        badReads++;
        failed.buffer().close();
        read.untriedChoice(arms)
                .ifPresentOrElse(slots -> addRead(read, Piece.whole(read.block(), slots)), read::giveUp);
    }

    private Event nextEvent() {
        try {
            return events.take();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new PlatterException("The period was interrupted.", e);
        }
    }
}
