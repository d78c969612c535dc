package dev.platter.controller.coding;

import dev.platter.api.Scheme;
import dev.platter.devices.Segments;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.CRC32C;

/** Makes a block's parity and checksum, and makes again what a read has left out. */
public final class Coding {
    private Coding() {}

    public static int checksum(MemorySegment buffer, int lengthBytes) {
        return checksum(Segments.of(buffer), lengthBytes);
    }

    private static int checksum(Segments buffer, int lengthBytes) {
        CRC32C crc = new CRC32C();
        buffer.slice(0, lengthBytes).list().forEach(segment -> crc.update(segment.asByteBuffer()));
        return (int) crc.getValue();
    }

    /** Given the block's bytes at the start of the buffer, completes all its fragments there. */
    public static void encode(StoredBlock block, MemorySegment buffer) {
        buffer.asSlice(block.lengthBytes(), (long) block.need() * block.fragmentBytes() - block.lengthBytes())
                .fill((byte) 0);
        if (block.scheme() == Scheme.PARITY) {
            rebuild(BlockPart.whole(block), Segments.of(buffer), block.need(), 0, block.fragmentBytes());
        }
    }

    /** Encodes a new block, and gives it its checksums. */
    public static StoredBlock seal(StoredBlock block, int pieceBytes, MemorySegment buffer) {
        encode(block, buffer);
        return new StoredBlock(
                block.title(),
                block.index(),
                block.lengthBytes(),
                checksum(buffer, block.lengthBytes()),
                block.need(),
                block.fragmentCount(),
                block.slots(),
                PieceSums.of(block, pieceBytes, buffer));
    }

    /** Fills in what the spans left out of the part's bytes. */
    public static void decode(BlockPart part, List<Span> spans, Segments buffer) {
        if (part.block().scheme() != Scheme.PARITY) {
            return;
        }
        List<Span> inOrder =
                spans.stream().sorted(Comparator.comparingInt(Span::fromByte)).toList();
        for (int fragment = part.firstFragment(); fragment < part.endFragment(); fragment++) {
            int atByte = part.fragmentFromByte();
            for (Span span : inOrder) {
                if (span.slot().fragment() == fragment) {
                    rebuild(part, buffer, fragment, atByte, span.fromByte());
                    atByte = span.toByte();
                }
            }
            rebuild(part, buffer, fragment, atByte, part.fragmentFromByte() + part.rangeBytes());
        }
    }

    /** Whether the buffer starts with the whole block's right bytes. */
    public static boolean matches(StoredBlock block, Segments buffer) {
        return checksum(buffer, block.lengthBytes()) == block.checksum();
    }

    /** The ways to pick {@code need} of a block's slots: each replica alone, or the subblocks less each in turn. */
    static Stream<List<Slot>> choices(int need, List<Slot> slots) {
        if (slots.size() <= need) {
            return slots.size() == need ? Stream.of(slots) : Stream.empty();
        }
        return slots.reversed().stream()
                .map(slot -> need == 1
                        ? List.of(slot)
                        : slots.stream().filter(other -> !other.equals(slot)).toList());
    }

    /** Sets a range of one fragment to the XOR of all the others. */
    private static void rebuild(BlockPart part, Segments buffer, int fragment, int fromByte, int toByte) {
        if (fromByte == toByte) {
            return;
        }
        Segments target = part.in(buffer, fragment, fromByte, toByte);
        int first = fragment == 0 ? 1 : 0;
        target.forEachWith(part.in(buffer, first, fromByte, toByte), MemorySegment::copyFrom);
        for (int other = first + 1; other < part.block().fragmentCount(); other++) {
            if (other != fragment) {
                target.forEachWith(part.in(buffer, other, fromByte, toByte), Coding::xorInto);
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
