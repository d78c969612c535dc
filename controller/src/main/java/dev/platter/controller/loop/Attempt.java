package dev.platter.controller.loop;

import dev.platter.controller.buffers.Buffer;
import dev.platter.controller.coding.Piece;
import dev.platter.controller.coding.Slot;
import dev.platter.devices.PlatterException;
import dev.platter.devices.Transfer;
import java.lang.foreign.MemorySegment;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One try at a job: the pieces that it moves, and its own hold on a buffer. The hold lasts until the last piece is in,
 * however late, so a stalled disk never writes into memory that has been reused.
 */
final class Attempt {
    /** Whether its transfers may pass those that wait for their disks. */
    enum Urgency {
        NONE,
        /** A client waits for its first bytes. Only a few of these may pass, or the others would starve. */
        START,
        /** It has failed or stalled once, and is late already. */
        RETRY
    }

    private final Job job;
    private final Buffer buffer;
    private final List<Piece> pieces;
    private final Urgency urgency;
    private int piecesOut;
    private @Nullable PlatterException failure;
    private boolean superseded;

    Attempt(Job job, Buffer buffer, List<Piece> pieces, Urgency urgency) {
        this.urgency = urgency;
        this.job = job;
        this.buffer = buffer;
        this.pieces = pieces;
        this.piecesOut = pieces.size();
    }

    Job job() {
        return job;
    }

    Urgency urgency() {
        return urgency;
    }

    Buffer buffer() {
        return buffer;
    }

    List<Piece> pieces() {
        return pieces;
    }

    @Nullable
    PlatterException failure() {
        return failure;
    }

    /** Whether it was sent elsewhere or given up, so that this attempt's outcome no longer matters. */
    boolean isSuperseded() {
        return superseded;
    }

    void supersede() {
        superseded = true;
    }

    /** Fails what it was to do. Its transfers may still be with the disk. */
    void giveUp(PlatterException reason) {
        if (!superseded && job instanceof FixedJob fixed) {
            superseded = true;
            fixed.settle(pieces.getFirst().slot(), reason);
        } else if (!superseded) {
            job.abandon(reason);
        }
    }

    Step stepFor(Piece piece, Consumer<Step.Ended> onEnd) {
        MemorySegment memory = job.block()
                .fragmentIn(buffer.memory(), piece.slot().fragment())
                .asSlice(piece.fromByte(), piece.lengthBytes());
        return new Step(
                new Transfer(
                        job instanceof FixedJob fixed && fixed.isWrite(),
                        piece.slot().offsetBytes() + piece.fromByte(),
                        memory),
                piece.slot(),
                this,
                onEnd);
    }

    /** Counts a piece in, and tells whether it was the last. */
    boolean pieceEnded(Slot slot, @Nullable PlatterException pieceFailure) {
        if (pieceFailure != null) {
            failure = pieceFailure;
            if (job instanceof BlockRead read && !superseded) {
                read.noteUnreadable(slot, pieceFailure);
            }
        }
        return --piecesOut == 0;
    }
}
