package dev.platter.controller.repair;

import static java.util.Objects.requireNonNull;

import dev.platter.controller.buffers.Buffer;
import dev.platter.controller.coding.Coding;
import dev.platter.controller.coding.Piece;
import dev.platter.controller.coding.Slot;
import dev.platter.controller.coding.StoredBlock;
import dev.platter.controller.catalog.StoredTitle;
import java.lang.foreign.MemorySegment;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;

/** Reads every fragment of some blocks, finds the right bytes among them, and writes over those that differ. */
record Checker(TaskContext context) {
    private record Reading(Slot slot, Buffer buffer, CompletableFuture<?> transfer) {}

    private record Inspection(StoredBlock block, List<Reading> readings) implements AutoCloseable {
        @Override
        public void close() {
            readings.forEach(reading -> reading.buffer().close());
        }
    }

    void check(StoredTitle title, List<StoredBlock> blocks) {
        Deque<Inspection> underWay = new ArrayDeque<>();
        Set<Integer> written = new HashSet<>();
        Map<StoredBlock, List<Integer>> unwritable = new LinkedHashMap<>();
        try {
            for (StoredBlock block : blocks) {
                underWay.addLast(begin(block));
                while (underWay.size() * block.fragmentCount() > 2 * context.lane().blocksPerPeriod()) {
                    finish(underWay.removeFirst(), written, unwritable);
                }
            }
            while (!underWay.isEmpty()) {
                finish(underWay.removeFirst(), written, unwritable);
            }
        } finally {
            underWay.forEach(Inspection::close);
        }
        context.array().commits().sync(written);
        new Mover(context)
                .move(
                        title,
                        unwritable.entrySet().stream()
                                .map(each -> new Mover.Order(each.getKey(), each.getValue()))
                                .toList());
    }

    private Inspection begin(StoredBlock block) {
        List<Reading> readings = new ArrayList<>();
        for (Slot slot : block.slots().stream().filter(context::isLive).toList()) {
            // Subblocks lie side by side in one buffer, but each replica needs its own.
            Buffer buffer = block.need() == 1 || readings.isEmpty()
                    ? context.array().buffers().lend(block.bufferBytes())
                    : readings.getFirst().buffer().share();
            readings.add(new Reading(slot, buffer, context.lane().readRaw(block, slot, buffer.share())));
            context.progress().add(Progress.Count.BYTES_READ, block.fragmentBytes());
        }
        return new Inspection(block, readings);
    }

    private void finish(Inspection inspection, Set<Integer> written, Map<StoredBlock, List<Integer>> unwritable) {
        StoredBlock block = inspection.block();
        try (inspection;
                Buffer right = context.array().buffers().lend(block.bufferBytes())) {
            Map<Slot, MemorySegment> read = new LinkedHashMap<>();
            inspection.readings().stream()
                    .filter(reading -> TaskContext.succeeds(reading.transfer()))
                    .forEach(reading -> read.put(
                            reading.slot(),
                            block.fragmentIn(
                                    reading.buffer().memory(), reading.slot().fragment())));
            boolean found = Coding.choices(block.need(), List.copyOf(read.keySet()))
                    .anyMatch(choice -> {
                        choice.forEach(slot -> block.fragmentIn(right.memory(), slot.fragment())
                                .copyFrom(requireNonNull(read.get(slot))));
                        return Coding.decode(block, Piece.whole(block, choice), right.memory());
                    });
            // Only with all its disks there to be asked is a block lost for good. Otherwise the last verdict stands.
            if (found || block.slots().stream().allMatch(context::isLive)) {
                context.array().catalog().fragments().setLost(block, !found);
            }
            if (!found) {
                context.progress().add(Progress.Count.BLOCKS_LOST, 1);
                return;
            }
            Coding.encode(block, right.memory());
            for (Reading reading : inspection.readings()) {
                MemorySegment bytes = read.get(reading.slot());
                if (bytes == null
                        || bytes.mismatch(block.fragmentIn(
                                        right.memory(), reading.slot().fragment()))
                                >= 0) {
                    mend(block, reading.slot(), right, written, unwritable);
                }
            }
        }
    }

    private void mend(
            StoredBlock block,
            Slot slot,
            Buffer right,
            Set<Integer> written,
            Map<StoredBlock, List<Integer>> unwritable) {
        if (!context.isLive(slot)) {
            return;
        }
        if (TaskContext.succeeds(context.lane().write(block.withSlots(List.of(slot)), right.share()))) {
            written.add(slot.disk());
            context.progress().add(Progress.Count.FRAGMENTS_REPAIRED, 1);
            context.progress().add(Progress.Count.BYTES_WRITTEN, block.fragmentBytes());
        } else {
            unwritable.computeIfAbsent(block, _ -> new ArrayList<>()).add(slot.fragment());
        }
    }
}
