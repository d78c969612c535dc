package dev.platter.controller.coding;

import dev.platter.devices.Device;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/** The bytes of one fragment that a read takes, from {@code fromByte} up to {@code toByte}. */
public record Span(Slot slot, int fromByte, int toByte) {
    public int lengthBytes() {
        return toByte - fromByte;
    }

    /**
     * Turns a checked plan's fractions into byte ranges. The partial reads are laid end to end, so that each byte
     * position is covered {@code need} times. They are cut between pieces, or between pages where the block has none,
     * and a share that rounds to nothing is dropped.
     */
    public static List<Span> cut(BlockPart part, List<Slot> slots, IntToDoubleFunction fractionOfSlot) {
        StoredBlock block = part.block();
        int unitBytes = block.hasPieceSums() ? block.sums().pieceBytes() : Device.ALIGNMENT_BYTES;
        int units = Math.ceilDiv(part.rangeBytes(), unitBytes);
        int startByte = part.fragmentFromByte();
        int endByte = startByte + part.rangeBytes();
        double partialTotal = 0;
        int wholeCount = 0;
        for (int index = 0; index < slots.size(); index++) {
            double fraction = fractionOfSlot.applyAsDouble(index);
            partialTotal += fraction < 1 ? fraction : 0;
            wholeCount += fraction < 1 ? 0 : 1;
        }
        // Scaling absorbs the rounding that the plan check lets through.
        double unitsPerShare = partialTotal == 0 ? 0 : (block.need() - wholeCount) * units / partialTotal;
        List<Span> spans = new ArrayList<>(block.need() + 1);
        double covered = 0;
        long fromUnit = 0;
        for (int index = 0; index < slots.size(); index++) {
            double fraction = fractionOfSlot.applyAsDouble(index);
            if (fraction == 1) {
                spans.add(new Span(slots.get(index), startByte, endByte));
                continue;
            }
            covered += fraction;
            long toUnit = Math.round(covered * unitsPerShare);
            if (toUnit > fromUnit) {
                int fromByte = startByte + (int) (fromUnit % units) * unitBytes;
                spans.add(new Span(
                        slots.get(index),
                        fromByte,
                        Math.min(endByte, fromByte + (int) (toUnit - fromUnit) * unitBytes)));
            }
            fromUnit = toUnit;
        }
        return spans;
    }
}
