package dev.platter.controller.coding;

import dev.platter.devices.Device;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/** The bytes of one fragment that a read takes, from {@code fromByte} up to {@code toByte}. */
public record Piece(Slot slot, int fromByte, int toByte) {
    public int lengthBytes() {
        return toByte - fromByte;
    }

    /** Whole fragments. */
    public static List<Piece> whole(StoredBlock block, List<Slot> slots) {
        return slots.stream()
                .map(slot -> new Piece(slot, 0, block.fragmentBytes()))
                .toList();
    }

    /**
     * Turns a checked plan's fractions into byte ranges. The partial reads are laid end to end, cut at page boundaries,
     * so that each byte position is covered {@code need} times. A share that rounds to no page is dropped.
     */
    public static List<Piece> cut(StoredBlock block, List<Slot> slots, IntToDoubleFunction fractionOfSlot) {
        int pages = block.fragmentBytes() / Device.ALIGNMENT_BYTES;
        double partialTotal = 0;
        int wholeCount = 0;
        for (int index = 0; index < slots.size(); index++) {
            double fraction = fractionOfSlot.applyAsDouble(index);
            partialTotal += fraction < 1 ? fraction : 0;
            wholeCount += fraction < 1 ? 0 : 1;
        }
        // Scaling absorbs the rounding that the plan check lets through.
        double pagesPerShare = partialTotal == 0 ? 0 : (block.need() - wholeCount) * pages / partialTotal;
        List<Piece> pieces = new ArrayList<>(block.need() + 1);
        double covered = 0;
        long fromPage = 0;
        for (int index = 0; index < slots.size(); index++) {
            double fraction = fractionOfSlot.applyAsDouble(index);
            if (fraction == 1) {
                pieces.add(new Piece(slots.get(index), 0, block.fragmentBytes()));
                continue;
            }
            covered += fraction;
            long toPage = Math.round(covered * pagesPerShare);
            if (toPage > fromPage) {
                int fromByte = (int) (fromPage % pages) * Device.ALIGNMENT_BYTES;
                pieces.add(new Piece(
                        slots.get(index), fromByte, fromByte + (int) (toPage - fromPage) * Device.ALIGNMENT_BYTES));
            }
            fromPage = toPage;
        }
        return pieces;
    }
}
