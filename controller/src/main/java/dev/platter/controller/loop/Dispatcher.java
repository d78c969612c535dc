package dev.platter.controller.loop;

import dev.platter.controller.block.Buffer;
import dev.platter.controller.block.Coding;
import dev.platter.controller.block.Piece;
import dev.platter.devices.Clock;
import dev.platter.devices.PlatterException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.PriorityBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.LongFunction;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Runs sweeps, all disks in parallel. The disks' threads only move bytes. The loop's thread checks and delivers each
 * block as its last piece arrives, and sends a bad or stalled read to other fragments within the same period.
 */
final class Dispatcher {
    private static final long WATCH_NANOS = 50_000_000L;

    /** When a job that only a silent disk can do is given up. Shingled drives stall for tens of seconds. */
    private static final long HUNG_NANOS = 60_000_000_000L;

    /** Simulated disks report whole sweeps at once, and the clock must pass through their events in order. */
    private static final Comparator<Sweep.Event> EARLIEST =
            Comparator.comparingLong(Sweep.Event::atNanos).thenComparing(event -> event instanceof Sweep.SweepEnded);

    private final List<Arm> arms;
    private final List<Backlog> backlogs;
    private final Clock clock;
    private final LongFunction<Buffer> buffers;
    private final boolean movesBytes;
    private final LoopOptions options;
    private final Ledger ledger;
    private final Map<Integer, List<Step>> unsent = new TreeMap<>();
    private final BlockingQueue<Sweep.Event> events = new PriorityBlockingQueue<>(64, EARLIEST);
    private final AtomicBoolean newsPosted = new AtomicBoolean();
    private long watchedNanos;
    private boolean ranDry;

    Dispatcher(
            List<Arm> arms,
            Clock clock,
            LongFunction<Buffer> buffers,
            boolean movesBytes,
            LoopOptions options,
            Ledger ledger) {
        this.arms = arms;
        this.backlogs = arms.stream().map(Backlog::new).collect(Collectors.toCollection(ArrayList::new));
        this.clock = clock;
        this.buffers = buffers;
        this.movesBytes = movesBytes;
        this.options = options;
        this.ledger = ledger;
        this.watchedNanos = clock.nowNanos();
    }

    /** After the list of arms has changed. */
    void followArms() {
        for (int disk = 0; disk < arms.size(); disk++) {
            if (disk == backlogs.size()) {
                backlogs.add(new Backlog(arms.get(disk)));
            } else if (!backlogs.get(disk).arm().equals(arms.get(disk))) {
                backlogs.set(disk, new Backlog(arms.get(disk))).sweeps().forEach(this::reissue);
            }
        }
        ledger.grow(arms.size());
    }

    void addRead(BlockRead read, List<Piece> pieces) {
        add(new Attempt(read, buffers.apply(read.block().bufferBytes()), pieces));
    }

    void addFixed(FixedJob job) {
        if (job.block().slots().stream().allMatch(slot -> arms.get(slot.disk()).isWorthTrying())) {
            add(new Attempt(
                    job,
                    job.buffer().share(),
                    Piece.whole(job.block(), job.block().slots())));
        } else {
            job.abandon(new PlatterException(
                    "A disk is missing or does not answer; see 'platter array status', and try again."));
        }
    }

    /** Starts what was added, as one sweep a disk. The period waits for all but stalled disks. */
    void send(@Nullable Round round, boolean planned) {
        unsent.forEach((disk, steps) -> {
            Backlog backlog = backlogs.get(disk);
            Prediction.Sweep expected = backlog.arm().order(steps);
            Round waiting = backlog.arm().health() == Arm.Health.STALLED ? null : round;
            if (waiting != null && planned) {
                waiting.expect(new Prediction.Sweep(
                        backlog.remainingMillis(clock.nowNanos()) + expected.meanMillis(), expected.sigmaMillis()));
            }
            backlog.send(new Sweep(disk, steps, waiting), clock, events::add);
        });
        unsent.clear();
        ranDry = backlogs.stream().anyMatch(backlog -> backlog.arm().isLive() && backlog.isRunningDry());
    }

    /** Each live disk's remaining work. */
    double[] remainingMillis() {
        return backlogs.stream()
                .mapToDouble(backlog -> backlog.arm().isLive() ? backlog.remainingMillis(clock.nowNanos()) : 0)
                .toArray();
    }

    /** Whether some live disk has, since the last sending, nothing to go on with. */
    boolean hasRunDry() {
        return ranDry;
    }

    /** Whether a disk is out of planning or still owes a transfer, so that the loop must look again soon. */
    boolean needsWatching() {
        return backlogs.stream()
                .anyMatch(backlog -> backlog.arm().isOut() || !backlog.sweeps().isEmpty());
    }

    /** From any thread: ends a wait in {@link #awaitEvent}. */
    void postNews() {
        if (!newsPosted.getAndSet(true)) {
            events.add(new Sweep.News(clock.nowNanos()));
        }
    }

    /** Handles the next event, or looks for stalls if none comes soon. Retries count towards the given period. */
    void awaitEvent(Round oldest) {
        try {
            Sweep.Event event = events.poll(WATCH_NANOS, TimeUnit.NANOSECONDS);
            if (event != null) {
                handle(event, oldest);
            }
            watch(oldest);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new PlatterException("The period was interrupted.", e);
        }
    }

    /** Between periods: handles what stalled disks have finished meanwhile. */
    void catchUp() {
        for (Sweep.Event event = events.poll(); event != null; event = events.poll()) {
            handle(event, null);
        }
        watch(null);
    }

    void abandonAll(RuntimeException reason) {
        backlogs.forEach(backlog -> backlog.sweeps()
                .forEach(sweep ->
                        sweep.remaining().forEach(step -> step.attempt().job().abandon(reason))));
        unsent.values()
                .forEach(steps -> steps.forEach(step -> step.attempt().job().abandon(reason)));
    }

    private void add(Attempt attempt) {
        for (Piece piece : attempt.pieces()) {
            unsent.computeIfAbsent(piece.slot().disk(), _ -> new ArrayList<>()).add(attempt.stepFor(piece));
        }
    }

    private void handle(Sweep.Event event, @Nullable Round oldest) {
        clock.waitUntil(event.atNanos());
        switch (event) {
            case Sweep.StepEnded(long atNanos, long busyNanos, Sweep sweep, int index, PlatterException failure) -> {
                boolean first = !sweep.hasBegun();
                Step step = sweep.countIn(index);
                Backlog backlog = backlogs.get(sweep.disk());
                // A late transfer of a disk that has been replaced says nothing about its successor.
                if (backlog.sweeps().contains(sweep)) {
                    backlog.noteProgress(atNanos, busyNanos, step.transfer(), first);
                    backlog.arm().noteTransfer(step.attempt().isSuperseded() ? null : failure);
                    ranDry |= backlog.arm().isLive() && backlog.isRunningDry();
                }
                ledger.moved(sweep.disk(), step.transfer(), atNanos, busyNanos);
                if (step.attempt().pieceEnded(step.slot(), failure)) {
                    finish(step.attempt(), sweep.round());
                }
            }
            case Sweep.SweepEnded(long _, Sweep sweep) -> {
                backlogs.get(sweep.disk()).remove(sweep);
                sweep.detach();
                if (!unsent.isEmpty()) {
                    send(oldest, false);
                }
            }
            case Sweep.News _ -> newsPosted.set(false);
        }
    }

    private void finish(Attempt attempt, @Nullable Round round) {
        try (Buffer buffer = attempt.buffer()) {
            PlatterException failure = attempt.failure();
            switch (attempt.job()) {
                case FixedJob job when failure != null -> job.abandon(failure);
                case FixedJob job -> job.succeed();
                case BlockRead _ when attempt.isSuperseded() -> {}
                case BlockRead read when failure != null -> retry(read);
                case BlockRead read
                when movesBytes && !Coding.decode(read.block(), attempt.pieces(), buffer.memory()) -> {
                    read.noteMismatch(attempt.pieces());
                    retry(read);
                }
                case BlockRead read -> deliver(read, buffer, round);
            }
        }
    }

    private void deliver(BlockRead read, Buffer buffer, @Nullable Round round) {
        ledger.delivered(read.withTwins().size(), movesBytes ? read.block().lengthBytes() : 0);
        options.cache().put(read.block(), buffer);
        if (read.foundDamage(arms)) {
            options.onDamage().accept(read.block());
        }
        if (round == null
                || read.withTwins().stream().noneMatch(each -> each.lane().startsAtPeriodEnd())) {
            read.deliver(buffer);
            return;
        }
        Buffer held = buffer.share();
        round.doAtEnd(() -> {
            try (held) {
                read.deliver(held);
            }
        });
    }

    private void retry(BlockRead read) {
        ledger.badRead();
        read.untriedChoice(arms, Arm::isLive)
                .or(() -> read.untriedChoice(arms, Arm::isWorthTrying))
                .ifPresentOrElse(slots -> addRead(read, Piece.whole(read.block(), slots)), () -> {
                    options.onDamage().accept(read.block());
                    read.giveUp();
                });
    }

    private void watch(@Nullable Round oldest) {
        long nowNanos = clock.nowNanos();
        // Events that wait in the queue are progress not yet seen.
        if (!movesBytes || nowNanos - watchedNanos < WATCH_NANOS || !events.isEmpty()) {
            return;
        }
        watchedNanos = nowNanos;
        // When most disks fall silent together, the host is at fault, and there is nowhere better to send their reads.
        boolean hostIsStuck = 2
                        * backlogs.stream()
                                .filter(each -> each.arm().isLive() && each.isQuiet(nowNanos))
                                .count()
                > arms.stream().filter(Arm::isLive).count();
        for (Backlog backlog : backlogs) {
            if (!hostIsStuck && backlog.isStalling(nowNanos, () -> slownessBeside(backlog))) {
                backlog.arm().takeOut(Arm.Health.STALLED, "it is far behind its predicted sweep");
                backlog.sweeps().forEach(this::reissue);
                send(oldest, false);
            } else if (backlog.silentNanos(nowNanos) > HUNG_NANOS) {
                backlog.arm().noteHung("it has not answered for a minute");
                backlog.sweeps().forEach(Sweep::detach);
                PlatterException reason = new PlatterException(
                        backlog.arm().device().name() + " has not answered for a minute; check the disk.");
                backlog.sweeps()
                        .forEach(sweep -> sweep.remaining()
                                .map(Step::attempt)
                                .filter(attempt -> !attempt.isSuperseded())
                                .forEach(attempt -> attempt.job().abandon(reason)));
            }
            backlog.arm().probeIfDue();
        }
    }

    /** The median of the other live disks; a disk that is alone has nothing to be slower than. */
    private double slownessBeside(Backlog backlog) {
        double[] others = backlogs.stream()
                .filter(each -> !each.equals(backlog) && each.arm().isLive())
                .mapToDouble(Backlog::slowness)
                .sorted()
                .toArray();
        return others.length == 0 ? Double.POSITIVE_INFINITY : others[others.length / 2];
    }

    /** Sends a stalled sweep's reads elsewhere. What has no other source goes on waiting, but the period does not. */
    private void reissue(Sweep sweep) {
        sweep.detach();
        for (Attempt attempt : sweep.remaining().map(Step::attempt).toList()) {
            if (attempt.job() instanceof BlockRead read && !attempt.isSuperseded()) {
                read.untriedChoice(arms, Arm::isLive).ifPresent(slots -> {
                    attempt.supersede();
                    ledger.badRead();
                    addRead(read, Piece.whole(read.block(), slots));
                });
            }
        }
        if (sweep.remaining().allMatch(step -> step.attempt().isSuperseded())) {
            sweep.cancel();
        }
    }
}
