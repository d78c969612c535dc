package dev.platter.tools.replay;

import dev.platter.devices.ClockKind;
import dev.platter.tools.trace.TraceEntry;
import dev.platter.tools.trace.TraceRequest;
import dev.platter.tools.trace.Viewing;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;

/** One run's place in a trace: the entries that it has yet to start, and those under way. */
final class TracePlayer {
    private final Run run;
    private final TraceWorkload.Settings settings;
    private final Deque<TraceEntry> pending = new ArrayDeque<>();
    private final List<OpenRequest> requests = new ArrayList<>();
    private final List<Viewer> viewers = new ArrayList<>();
    private final ViewerAdmission admission;

    TracePlayer(Run run, TraceWorkload.Settings settings) {
        this.run = run;
        this.settings = settings;
        this.admission = new ViewerAdmission(run, settings.refusing(), settings.memoryBytes());
    }

    void add(List<TraceEntry> entries) {
        if (!isStopped()) {
            pending.addAll(entries);
        }
    }

    /** Whether it has run all the periods that it may. */
    boolean isStopped() {
        return run.tally().periods().count() >= settings.maxPeriods();
    }

    /** Before the trace's end, a run must not go past its last entry: the next may be due already. */
    boolean canGoOn(boolean traceHasEnded) {
        return !isStopped() && (!pending.isEmpty() || (traceHasEnded && !(requests.isEmpty() && viewers.isEmpty())));
    }

    void takeTurn(boolean traceHasEnded) {
        // Real disks must be drained for the next run, so overlapping ones change hands as seldom as they can.
        boolean drains = settings.overlapping() && run.clockKind() != ClockKind.SIMULATED;
        long endNanos = drains ? Long.MAX_VALUE : run.nowNanos() + TraceWorkload.TURN_NANOS;
        do {
            startWhatIsDue();
            if (!canGoOn(traceHasEnded)) {
                break;
            }
            viewers.removeIf(viewer -> !viewer.advance());
            shareOutBlocks();
            if (settings.overlapping() ? run.advance(nextDueNanos()) : run.step()) {
                requests.removeIf(OpenRequest::isDone);
            } else if (nextDueNanos() != Long.MAX_VALUE) {
                run.idleUntil(nextDueNanos());
            }
        } while (run.nowNanos() < endNanos);
        if (drains || (traceHasEnded && !canGoOn(true))) {
            run.drain();
            requests.removeIf(OpenRequest::isDone);
        }
    }

    private void startWhatIsDue() {
        while (!pending.isEmpty() && hasRoom() && dueNanos(pending.getFirst()) <= run.nowNanos()) {
            TraceEntry entry = pending.removeFirst();
            long dueNanos = dueNanos(entry);
            if (!settings.isFlatOut()) {
                run.tally().lateness().addNanos(run.nowNanos() - dueNanos);
            }
            switch (entry) {
                case TraceRequest request ->
                    requests.add(new OpenRequest(run, request, dueNanos, settings.wholeBlocks()));
                case Viewing viewing ->
                    viewers.add(
                            settings.overlapping()
                                    ? new DeadlineViewer(run, admission, viewing, dueNanos, settings.speed())
                                    : new PeriodViewer(run, admission, viewing, dueNanos, settings.speed()));
            }
        }
    }

    private boolean hasRoom() {
        return requests.size() + viewers.size() < settings.streams();
    }

    private long dueNanos(TraceEntry entry) {
        return settings.isFlatOut() ? run.nowNanos() : TraceWorkload.scaled(0, entry.timeNanos(), settings.speed());
    }

    /** A period has as many blocks as there may be streams. Each request gets one before any gets a second. */
    private void shareOutBlocks() {
        int room = settings.streams()
                - requests.stream().mapToInt(OpenRequest::blocksOut).sum();
        for (int before = -1; room != before; ) {
            before = room;
            for (OpenRequest request : requests) {
                room -= room > 0 && request.askForMore() ? 1 : 0;
            }
        }
    }

    private long nextDueNanos() {
        long nextNanos = !pending.isEmpty() && hasRoom() ? dueNanos(pending.getFirst()) : Long.MAX_VALUE;
        for (Viewer viewer : viewers) {
            nextNanos = Math.min(nextNanos, viewer.wakeNanos());
        }
        return nextNanos;
    }
}
