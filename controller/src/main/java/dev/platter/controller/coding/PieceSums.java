package dev.platter.controller.coding;

import dev.platter.devices.Segments;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/** The CRC32C of each piece of a block's fragments, padding included. Replicas share one list. Immutable. */
public final class PieceSums {
    /** Those of a block that has only its own checksum. */
    public static final PieceSums NONE = new PieceSums(0, Map.of());

    /** Stands for every fragment of a block of replicas. */
    public static final int ALL_REPLICAS = -1;

    public static final int SHORTEST_PIECE_BYTES = 16 << 10;

    private static final int LONGEST_PIECE_BYTES = 64 << 10;
    private static final int PIECES_A_BLOCK = 512;

    private final int pieceBytes;
    private final Map<Integer, ByteBuffer> byFragment;

    /** Each list has four bytes a piece. */
    public PieceSums(int pieceBytes, Map<Integer, ByteBuffer> byFragment) {
        this.pieceBytes = pieceBytes;
        this.byFragment = Map.copyOf(byFragment);
    }

    /** For a block whose bytes are imagined, so that it can be read in such pieces. Nothing can be checked by it. */
    public static PieceSums imagined(int pieceBytes) {
        return new PieceSums(pieceBytes, Map.of(ALL_REPLICAS, ByteBuffer.allocate(0)));
    }

    /** Large blocks hold most of an array's bytes, so theirs are longer, which keeps the catalog small. */
    public static int pieceBytesFor(int blockBytes) {
        return Math.clamp(
                Integer.highestOneBit(blockBytes / PIECES_A_BLOCK), SHORTEST_PIECE_BYTES, LONGEST_PIECE_BYTES);
    }

    /** For a block whose fragments are all in the buffer. A copy of a single piece needs none beside the block's own. */
    public static PieceSums of(StoredBlock block, int pieceBytes, MemorySegment encoded) {
        if (pieceBytes == 0 || (block.need() == 1 && block.fragmentBytes() <= pieceBytes)) {
            return NONE;
        }
        Map<Integer, ByteBuffer> lists = new HashMap<>();
        for (int fragment = 0; fragment < (block.need() == 1 ? 1 : block.fragmentCount()); fragment++) {
            ByteBuffer bytes = block.fragmentIn(encoded, fragment).asByteBuffer();
            ByteBuffer list = ByteBuffer.allocate(Integer.BYTES * Math.ceilDiv(bytes.capacity(), pieceBytes));
            for (int at = 0; at < bytes.capacity(); at += pieceBytes) {
                list.putInt(checksum(bytes, at, pieceBytes));
            }
            lists.put(block.need() == 1 ? ALL_REPLICAS : fragment, list.flip());
        }
        return new PieceSums(pieceBytes, lists);
    }

    public int pieceBytes() {
        return pieceBytes;
    }

    /** The lists by fragment, as they are stored. */
    public Map<Integer, byte[]> lists() {
        Map<Integer, byte[]> copies = new TreeMap<>();
        byFragment.keySet().forEach(fragment -> copies.put(fragment, listOf(fragment)));
        return copies;
    }

    /** Empty if the fragment has none. */
    public byte[] listOf(int fragment) {
        ByteBuffer list = find(fragment);
        byte[] bytes = new byte[list == null ? 0 : list.limit()];
        if (list != null) {
            list.get(0, bytes);
        }
        return bytes;
    }

    public int storedBytes() {
        return byFragment.values().stream().mapToInt(ByteBuffer::limit).sum();
    }

    /** Whether there is a list for each of these fragments. */
    public boolean cover(List<Slot> slots) {
        if (pieceBytes == 0 || byFragment.isEmpty()) {
            return false;
        }
        for (Slot slot : slots) {
            if (find(slot.fragment()) == null) {
                return false;
            }
        }
        return true;
    }

    /** The numbers of the wrong pieces among these bytes, which start where a piece of the fragment does. */
    public BitSet wrongPieces(int fragment, int fromByte, Segments read) {
        ByteBuffer list = find(fragment);
        BitSet wrong = new BitSet(0);
        CRC32C crc = new CRC32C();
        long atByte = 0;
        for (MemorySegment segment : read.list()) {
            ByteBuffer bytes = segment.asByteBuffer();
            while (bytes.position() < bytes.capacity()) {
                int piece = (int) ((fromByte + atByte) / pieceBytes);
                int lengthBytes = (int) Math.min(bytes.capacity() - bytes.position(), pieceBytes - atByte % pieceBytes);
                crc.update(bytes.limit(bytes.position() + lengthBytes));
                atByte += lengthBytes;
                if (atByte % pieceBytes == 0 || atByte == read.byteSize()) {
                    wrong.set(piece, list == null || list.getInt(Integer.BYTES * piece) != (int) crc.getValue());
                    crc.reset();
                }
            }
        }
        return wrong;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof PieceSums sums && pieceBytes == sums.pieceBytes && byFragment.equals(sums.byFragment);
    }

    @Override
    public int hashCode() {
        return pieceBytes;
    }

    private @Nullable ByteBuffer find(int fragment) {
        ByteBuffer shared = byFragment.get(ALL_REPLICAS);
        return shared != null ? shared : byFragment.get(fragment);
    }

    private static int checksum(ByteBuffer bytes, int fromByte, int pieceBytes) {
        CRC32C crc = new CRC32C();
        crc.update(
                bytes.limit(Math.min(bytes.capacity(), fromByte + pieceBytes)).position(fromByte));
        return (int) crc.getValue();
    }
}
