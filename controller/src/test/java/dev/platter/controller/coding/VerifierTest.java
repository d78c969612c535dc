package dev.platter.controller.coding;

import static org.assertj.core.api.Assertions.assertThat;

import dev.platter.devices.Segments;
import dev.platter.devices.testing.Images;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class VerifierTest {
    private static final int PIECE_BYTES = 8192;

    /** Damage and missing disks are strewn over the pieces. A count of the sound ones says whether a range can be had. */
    @Property(tries = 600, seed = "11")
    void aRangeComesBackExactlyWhenEachOfItsPiecesIsSoundOftenEnough(
            @ForAll @IntRange(min = 1, max = 4) int need,
            @ForAll @IntRange(min = 0, max = 2) int spare,
            @ForAll long seed) {
        Random random = new Random(new SplittableRandom(seed).nextLong());
        int count = need + (need == 1 ? spare : Math.min(1, spare));
        byte[] bytes = Images.randomBytes(1 + PIECE_BYTES + random.nextInt(150_000), seed);
        List<Slot> slots = IntStream.range(0, count)
                .mapToObj(fragment -> new Slot(fragment, fragment, 0))
                .toList();
        StoredBlock plain = new StoredBlock(1, 0, bytes.length, 0, need, count, slots);
        MemorySegment encoded = MemorySegment.ofArray(Arrays.copyOf(bytes, (int) plain.bufferBytes()));
        StoredBlock block = Coding.seal(plain, PIECE_BYTES, encoded);
        List<byte[]> disks = slots.stream()
                .map(slot -> block.fragmentIn(encoded, slot.fragment()).toArray(ValueLayout.JAVA_BYTE))
                .toList();
        Set<List<Integer>> damaged = new HashSet<>();
        for (int flips = random.nextInt(6); flips > 0; flips--) {
            int disk = random.nextInt(count);
            int atByte = random.nextInt(block.fragmentBytes());
            if (damaged.add(List.of(disk, atByte / PIECE_BYTES))) {
                disks.get(disk)[atByte] ^= 1;
            }
        }
        List<Slot> usable = slots.stream().filter(_ -> random.nextInt(8) > 0).toList();
        int from = random.nextBoolean() ? 0 : random.nextInt(bytes.length);
        int to = random.nextBoolean() ? bytes.length : random.nextInt(from, bytes.length) + 1;
        BlockPart part = BlockPart.first(block, from, to, 1 << 20);

        Verifier verifier = new Verifier(part);
        Optional<byte[]> found = read(verifier, part, usable, disks);

        assertThat(from).isBetween(part.fromByte(), part.fromByte() + part.lengthBytes() - 1);
        assertThat(part.lengthBytes())
                .isLessThanOrEqualTo(part.isWhole() ? 2 * (to - from + PIECE_BYTES) : to - from + 2 * PIECE_BYTES);
        boolean possible = IntStream.range(
                        part.fragmentFromByte() / PIECE_BYTES,
                        Math.ceilDiv(part.fragmentFromByte() + part.rangeBytes(), PIECE_BYTES))
                .mapToObj(piece -> usable.stream()
                        .map(Slot::disk)
                        .filter(disk -> !damaged.contains(List.of(disk, piece)))
                        .toList())
                .allMatch(sound ->
                        sound.size() >= need || (!part.isWhole() && sound.contains(from / block.fragmentBytes())));
        assertThat(found.isPresent()).isEqualTo(possible);
        found.ifPresent(read -> assertThat(read)
                .isEqualTo(Arrays.copyOfRange(bytes, part.fromByte(), part.fromByte() + part.lengthBytes())));
        assertThat(verifier.suspectDisks())
                .isSubsetOf(damaged.stream().map(List::getFirst).toList());
    }

    private static Optional<byte[]> read(Verifier verifier, BlockPart part, List<Slot> usable, List<byte[]> disks) {
        for (Optional<List<Span>> spans = verifier.nextChoice(usable);
                spans.isPresent();
                spans = verifier.nextChoice(usable)) {
            MemorySegment buffer = MemorySegment.ofArray(new byte[(int) part.bufferBytes(spans.get())]);
            // Its segments end within pieces.
            Segments scattered = new Segments(LongStream.iterate(0, at -> at < buffer.byteSize(), at -> at + 3 * 4096)
                    .mapToObj(at -> buffer.asSlice(at, Math.min(3 * 4096, buffer.byteSize() - at)))
                    .toList());
            spans.get()
                    .forEach(span -> part.in(scattered, span)
                            .forEachWith(
                                    Segments.of(MemorySegment.ofArray(
                                                    disks.get(span.slot().disk()))
                                            .asSlice(span.fromByte(), span.lengthBytes())),
                                    MemorySegment::copyFrom));
            if (verifier.accepts(spans.get(), scattered)) {
                return Optional.of(buffer.asSlice(0, part.lengthBytes()).toArray(ValueLayout.JAVA_BYTE));
            }
        }
        return Optional.empty();
    }
}
