package dev.platter.tools.replay;

import dev.platter.controller.coding.BlockPart;
import dev.platter.controller.coding.StoredBlock;
import dev.platter.controller.loop.Lane;
import dev.platter.devices.Device;
import dev.platter.tools.trace.TraceRequest;
import java.util.ArrayDeque;
import java.util.Deque;

/** A trace's request that is under way. It is a stream of its own, which wants its range of every block that it touches. */
final class OpenRequest {
    private final Run run;
    private final TraceRequest request;
    private final Lane lane;
    private final long dueNanos;
    private final long endBlock;
    private final boolean wholeBlocks;
    private final Deque<BlockPart> unasked = new ArrayDeque<>(1);
    private long nextBlock;
    private int blocksOut;
    private boolean started;

    OpenRequest(Run run, TraceRequest request, long dueNanos, boolean wholeBlocks) {
        this.wholeBlocks = wholeBlocks;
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
        return hasAskedForAll() && blocksOut == 0;
    }

    /** Asks for one more block, unless it has all, or one for each disk, under way. */
    boolean askForMore() {
        if (hasAskedForAll() || blocksOut == lane.blocksPerPeriod()) {
            return false;
        }
        blocksOut++;
        if (unasked.isEmpty()) {
            beginBlock(nextBlock++);
        }
        if (!unasked.isEmpty()) {
            run.read(lane, unasked.removeFirst(), this::blockEnded);
        }
        return true;
    }

    private boolean hasAskedForAll() {
        return nextBlock == endBlock && unasked.isEmpty();
    }

    /** Starts its write, or lists its reads. */
    private void beginBlock(long index) {
        int blockBytes = run.stage().blockBytes();
        int fromByte = (int) Math.max(0, request.offsetBytes() - index * blockBytes);
        int toByte = (int) Math.min(blockBytes, request.endBytes() - index * blockBytes);
        if (request.isWrite()) {
            StoredBlock room = run.stage().scratchBlock(request.title(), index);
            int lengthBytes = wholeBlocks
                    ? room.lengthBytes()
                    : (int) Math.min(room.lengthBytes(), Device.alignUp(toByte - fromByte));
            run.tally().countBytes(true, toByte - fromByte, lengthBytes);
            run.write(
                    lane,
                    new StoredBlock(
                            room.title(),
                            room.index(),
                            lengthBytes,
                            0,
                            room.need(),
                            room.fragmentCount(),
                            room.slots()),
                    this::blockEnded);
        } else {
            unasked.addAll(run.stage()
                    .parts(request.title(), index, wholeBlocks ? 0 : fromByte, wholeBlocks ? blockBytes : toByte));
            run.tally()
                    .countBytes(
                            false,
                            toByte - fromByte,
                            unasked.stream().mapToLong(BlockPart::lengthBytes).sum());
        }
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
