package dev.platter.tools.replay;

import dev.platter.controller.loop.Lane;
import dev.platter.tools.trace.TraceRequest;

/** A trace's request that is under way. It is a stream of its own, which wants every block that it touches. */
final class OpenRequest {
    private final Run run;
    private final TraceRequest request;
    private final Lane lane;
    private final long dueNanos;
    private final long endBlock;
    private long nextBlock;
    private int blocksOut;
    private boolean started;

    OpenRequest(Run run, TraceRequest request, long dueNanos) {
        this.run = run;
        this.request = request;
        this.dueNanos = dueNanos;
        lane = run.openLane(run.stage().profiles().size());
        nextBlock = request.firstBlock(run.stage().blockBytes());
        endBlock = request.endBlock(run.stage().blockBytes());
    }

    int blocksOut() {
        return blocksOut;
    }

    boolean isDone() {
        return nextBlock == endBlock && blocksOut == 0;
    }

    /** Asks for one more block, unless it has all, or one for each disk, under way. */
    boolean askForMore() {
        if (nextBlock == endBlock || blocksOut == lane.blocksPerPeriod()) {
            return false;
        }
        blocksOut++;
        if (request.isWrite()) {
            run.write(lane, run.stage().scratchBlock(request.title(), nextBlock++), this::blockEnded);
        } else {
            run.read(lane, run.stage().block(request.title(), nextBlock++), this::blockEnded);
        }
        return true;
    }

    private void blockEnded(long nanos) {
        blocksOut--;
        if (!started && !request.isWrite()) {
            run.tally().startups().addNanos(nanos - dueNanos);
        }
        started = true;
        if (isDone()) {
            run.tally().latencies().addNanos(nanos - dueNanos);
            lane.close();
        }
    }
}
