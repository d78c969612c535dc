package dev.platter.controller.coding;

import dev.platter.devices.Segments;
import java.lang.foreign.MemorySegment;
import java.util.List;
import java.util.stream.IntStream;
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
        if (hasParity(block)) {
            rebuild(
                    BlockPart.whole(block),
                    Segments.of(buffer),
                    numbers(0, block.need()),
                    numbers(block.need(), block.fragmentCount()),
                    0,
                    block.fragmentBytes());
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

    /** Whether the spans leave out some of the part's bytes. */
    public static boolean needsDecoding(BlockPart part, List<Span> spans) {
        return hasParity(part.block())
                && spans.stream()
                        .anyMatch(span -> span.slot().fragment() >= part.block().need());
    }

    /** Fills in what the spans left out of the part's bytes. Between two ends of spans, the same fragments are there. */
    public static void decode(BlockPart part, List<Span> spans, Segments buffer) {
        if (!needsDecoding(part, spans)) {
            return;
        }
        int[] ends = spans.stream()
                .flatMapToInt(span -> IntStream.of(span.fromByte(), span.toByte()))
                .distinct()
                .sorted()
                .toArray();
        for (int end = 1; end < ends.length; end++) {
            int fromByte = ends[end - 1];
            List<Integer> sources = spans.stream()
                    .filter(span -> span.fromByte() <= fromByte && fromByte < span.toByte())
                    .map(span -> span.slot().fragment())
                    .sorted()
                    .limit(part.block().need())
                    .toList();
            List<Integer> targets = IntStream.range(part.firstFragment(), part.endFragment())
                    .boxed()
                    .filter(fragment -> !sources.contains(fragment))
                    .toList();
            rebuild(part, buffer, sources, targets, fromByte, ends[end]);
        }
    }

    /** Whether the buffer starts with the whole block's right bytes. */
    public static boolean matches(StoredBlock block, Segments buffer) {
        return checksum(buffer, block.lengthBytes()) == block.checksum();
    }

    /** The ways to pick {@code need} of a block's slots, with the first slots first. */
    static Stream<List<Slot>> choices(int need, List<Slot> slots) {
        if (slots.size() <= need || need == 0) {
            return slots.size() >= need ? Stream.of(slots.subList(0, need)) : Stream.empty();
        }
        return IntStream.rangeClosed(need, slots.size())
                .boxed()
                .flatMap(count -> choices(need - 1, slots.subList(0, count - 1))
                        .map(others -> Stream.concat(others.stream(), Stream.of(slots.get(count - 1)))
                                .toList()));
    }

    private static boolean hasParity(StoredBlock block) {
        return block.need() > 1 && block.fragmentCount() > block.need();
    }

    private static void rebuild(
            BlockPart part, Segments buffer, List<Integer> sources, List<Integer> targets, int fromByte, int toByte) {
        if (!targets.isEmpty()) {
            new ErasureCode(part.block().need(), part.block().fragmentCount())
                    .rebuild(sources, targets, fragment -> part.in(buffer, fragment, fromByte, toByte));
        }
    }

    private static List<Integer> numbers(int first, int end) {
        return IntStream.range(first, end).boxed().toList();
    }
}
