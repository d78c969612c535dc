package dev.platter.controller.coding;

import dev.platter.api.Scheme;
import dev.platter.devices.Device;
import java.lang.foreign.MemorySegment;
import java.util.List;
import java.util.stream.IntStream;

/**
 * All that is needed to read one block and to know that it is right.
 *
 * <p>In memory a block's subblocks lie end to end, followed by their parity, so its bytes are the start of the buffer.
 * Replicas all share that start.
 *
 * @param checksum the CRC32C of its {@code lengthBytes} bytes
 * @param fragmentCount how many fragments its coding has; {@code slots} is shorter where some are lost
 */
public record StoredBlock(
        long title,
        long index,
        int lengthBytes,
        int checksum,
        int need,
        int fragmentCount,
        List<Slot> slots,
        PieceSums sums) {
    public StoredBlock {
        slots = List.copyOf(slots);
    }

    /** One that has only its own checksum. */
    public StoredBlock(
            long title, long index, int lengthBytes, int checksum, int need, int fragmentCount, List<Slot> slots) {
        this(title, index, lengthBytes, checksum, need, fragmentCount, slots, PieceSums.NONE);
    }

    /** The length of each fragment, when {@code need} of them hold this many bytes. */
    public static int fragmentBytes(int lengthBytes, int need) {
        return (int) Device.alignUp(Math.ceilDiv(lengthBytes, need));
    }

    /** The memory for such a block and its parity. */
    public static long bufferBytes(int lengthBytes, int need, int fragmentCount) {
        return (long) fragmentBytes(lengthBytes, need) * (need == 1 ? 1 : fragmentCount);
    }

    public int fragmentBytes() {
        return fragmentBytes(lengthBytes, need);
    }

    public long bufferBytes() {
        return bufferBytes(lengthBytes, need, fragmentCount);
    }

    public Scheme scheme() {
        return Scheme.of(need, fragmentCount);
    }

    /** The part of the block's buffer that holds this fragment. */
    public MemorySegment fragmentIn(MemorySegment buffer, int fragment) {
        return buffer.asSlice(need == 1 ? 0 : (long) fragment * fragmentBytes(), fragmentBytes());
    }

    /** The numbers that none of its slots has, from the lowest. Those of replicas have gaps once a copy was dropped. */
    public IntStream unusedNumbers() {
        return IntStream.iterate(0, number -> number + 1)
                .filter(number -> slots.stream().noneMatch(slot -> slot.fragment() == number));
    }

    public StoredBlock withSlots(List<Slot> others) {
        return new StoredBlock(title, index, lengthBytes, checksum, need, fragmentCount, others, sums);
    }

    public StoredBlock withSums(PieceSums others) {
        return new StoredBlock(title, index, lengthBytes, checksum, need, fragmentCount, slots, others);
    }

    /** Whether a part of it can be checked without the rest. */
    public boolean hasPieceSums() {
        return sums.cover(slots);
    }
}
