package dev.platter.controller.coding;

import dev.platter.devices.Segments;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * What one read takes of a block: all of it, or whole pieces of one copy or one subblock. The read's buffer starts
 * with these bytes. Where other fragments are read to make them again, the same range of each follows.
 *
 * @param fromByte counted in the block
 * @param toByte may lie in the padding after the block's end
 */
public record BlockPart(StoredBlock block, int fromByte, int toByte) {
    public static BlockPart whole(StoredBlock block) {
        return new BlockPart(block, 0, block.need() * block.fragmentBytes());
    }

    /**
     * The next read for a reader who wants these bytes of the block, of which it holds at least the first.
     *
     * @param pieceBytes 0 if the block can be checked only as a whole
     * @param stepBytes reads end at its multiples within a fragment; a whole block's length or more sets no limit
     */
    public static BlockPart first(StoredBlock block, int pieceBytes, int fromByte, int toByte, int stepBytes) {
        int fragmentBytes = block.fragmentBytes();
        int startByte = fromByte - fromByte % fragmentBytes;
        boolean wantsMost = stepBytes >= block.lengthBytes() && 2L * (toByte - fromByte) > block.lengthBytes();
        if (pieceBytes == 0 || (block.need() > 1 && wantsMost && toByte > startByte + fragmentBytes)) {
            return whole(block);
        }
        int from = fromByte - startByte;
        long to = Math.min(toByte - startByte, ((long) from / stepBytes + 1) * stepBytes);
        return new BlockPart(
                block,
                startByte + from - from % pieceBytes,
                startByte + (int) Math.min(fragmentBytes, Math.ceilDiv(to, pieceBytes) * pieceBytes));
    }

    /** The same for a stored block, with the pieces that it has. */
    public static BlockPart first(StoredBlock block, int fromByte, int toByte, int stepBytes) {
        return first(block, block.hasPieceSums() ? block.sums().pieceBytes() : 0, fromByte, toByte, stepBytes);
    }

    public boolean isWhole() {
        return toByte - fromByte == block.need() * block.fragmentBytes();
    }

    /** How many of the block's own bytes it has. */
    public int lengthBytes() {
        return Math.min(toByte, block.lengthBytes()) - fromByte;
    }

    /** Where its range starts in each fragment. */
    public int fragmentFromByte() {
        return fromByte % block.fragmentBytes();
    }

    /** The length of its range in each fragment. */
    public int rangeBytes() {
        return Math.min(toByte - fromByte, block.fragmentBytes());
    }

    /** The one of these slots that holds all its bytes as they are, if it lies within a subblock. */
    public Optional<Slot> homeAmong(List<Slot> slots) {
        return block.need() == 1 || isWhole()
                ? Optional.empty()
                : slots.stream()
                        .filter(slot -> slot.fragment() == firstFragment())
                        .findFirst();
    }

    public boolean canBeReadFrom(List<Slot> slots) {
        return slots.size() >= block.need() || homeAmong(slots).isPresent();
    }

    /** Its range of each of these slots. */
    public List<Span> spansOf(List<Slot> slots) {
        List<Span> spans = new ArrayList<>(slots.size());
        slots.forEach(slot -> spans.add(new Span(slot, fragmentFromByte(), fragmentFromByte() + rangeBytes())));
        return spans;
    }

    /** The memory for a read of these spans. */
    public long bufferBytes(List<Span> spans) {
        boolean direct = block.need() == 1
                || (spans.size() == 1 && spans.getFirst().slot().fragment() == firstFragment());
        return (long) rangeBytes() * (direct ? 1 : block.fragmentCount());
    }

    /** Where these bytes of a fragment lie in the read's buffer. */
    public Segments in(Segments buffer, int fragment, int from, int to) {
        long row = block.need() == 1 ? 0 : Math.floorMod(fragment - firstFragment(), block.fragmentCount());
        return buffer.slice(row * rangeBytes() + from - fragmentFromByte(), to - from);
    }

    public Segments in(Segments buffer, Span span) {
        return in(buffer, span.slot().fragment(), span.fromByte(), span.toByte());
    }

    /** The same bytes, after the block has moved. */
    public BlockPart of(StoredBlock moved) {
        return new BlockPart(moved, fromByte, toByte);
    }

    /** The first data fragment that it has bytes of. */
    int firstFragment() {
        return fromByte / block.fragmentBytes();
    }

    /** The one after the last. */
    int endFragment() {
        return Math.ceilDiv(toByte, block.fragmentBytes());
    }
}
