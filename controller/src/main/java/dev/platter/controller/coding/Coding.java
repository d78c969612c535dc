package dev.platter.controller.coding;

import dev.platter.api.Scheme;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.CRC32C;

/** Makes a block's parity and checksum, and rebuilds and checks a block from the pieces that were read. */
public final class Coding {
    private Coding() {}

    public static int checksum(MemorySegment buffer, int lengthBytes) {
        CRC32C crc = new CRC32C();
        crc.update(buffer.asSlice(0, lengthBytes).asByteBuffer());
        return (int) crc.getValue();
    }

    /** Given the block's bytes at the start of the buffer, completes all its fragments there. */
    public static void encode(StoredBlock block, MemorySegment buffer) {
        buffer.asSlice(block.lengthBytes(), (long) block.need() * block.fragmentBytes() - block.lengthBytes())
                .fill((byte) 0);
        if (block.scheme() == Scheme.PARITY) {
            rebuild(block, buffer, block.need(), 0, block.fragmentBytes());
        }
    }

    /** Fills in what the pieces left out of the block's bytes, and tells whether those match its checksum. */
    public static boolean decode(StoredBlock block, List<Piece> pieces, MemorySegment buffer) {
        if (block.scheme() == Scheme.PARITY) {
            int[] fromByte = new int[block.fragmentCount()];
            int[] toByte = new int[block.fragmentCount()];
            for (Piece piece : pieces) {
                fromByte[piece.slot().fragment()] = piece.fromByte();
                toByte[piece.slot().fragment()] = piece.toByte();
            }
            for (int fragment = 0; fragment < block.need(); fragment++) {
                rebuild(block, buffer, fragment, 0, fromByte[fragment]);
                rebuild(block, buffer, fragment, toByte[fragment], block.fragmentBytes());
            }
        }
        return checksum(buffer, block.lengthBytes()) == block.checksum();
    }

    /** The ways to pick {@code need} of a block's slots: each replica alone, or the subblocks less each in turn. */
    public static Stream<List<Slot>> choices(int need, List<Slot> slots) {
        if (slots.size() <= need) {
            return slots.size() == need ? Stream.of(slots) : Stream.empty();
        }
        return slots.reversed().stream()
                .map(slot -> need == 1
                        ? List.of(slot)
                        : slots.stream().filter(other -> !other.equals(slot)).toList());
    }

    /** Sets a range of one fragment to the XOR of all the others. */
    private static void rebuild(StoredBlock block, MemorySegment buffer, int fragment, int fromByte, int toByte) {
        int lengthBytes = toByte - fromByte;
        if (lengthBytes == 0) {
            return;
        }
        MemorySegment target = block.fragmentIn(buffer, fragment).asSlice(fromByte, lengthBytes);
        int first = fragment == 0 ? 1 : 0;
        target.copyFrom(block.fragmentIn(buffer, first).asSlice(fromByte, lengthBytes));
        for (int other = first + 1; other < block.fragmentCount(); other++) {
            if (other != fragment) {
                xorInto(target, block.fragmentIn(buffer, other).asSlice(fromByte, lengthBytes));
            }
        }
    }

    private static void xorInto(MemorySegment target, MemorySegment source) {
        ValueLayout.OfLong word = ValueLayout.JAVA_LONG_UNALIGNED;
        for (long at = 0; at < target.byteSize(); at += Long.BYTES) {
            target.set(word, at, target.get(word, at) ^ source.get(word, at));
        }
    }
}
