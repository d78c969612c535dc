package dev.platter.controller.repair;

import static java.util.Objects.requireNonNull;

import dev.platter.controller.array.DiskArray;
import dev.platter.controller.buffers.Buffer;
import dev.platter.controller.coding.BlockPart;
import dev.platter.controller.coding.Coding;
import dev.platter.controller.coding.Slot;
import dev.platter.controller.coding.Span;
import dev.platter.controller.coding.StoredBlock;
import dev.platter.controller.coding.Verifier;
import dev.platter.controller.content.Damage;
import dev.platter.controller.loop.DiskStalledException;
import dev.platter.controller.loop.Lane;
import dev.platter.controller.write.MoveOrder;
import dev.platter.devices.Parallel;
import dev.platter.devices.PlatterException;
import dev.platter.devices.Segments;
import java.lang.foreign.MemorySegment;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;

/** Reads every fragment of some blocks, finds the right bytes among them, and writes over those that differ. */
final class Checker {
    private record Reading(Slot slot, Buffer buffer, CompletableFuture<Map<Slot, PlatterException>> failures) {}

    private record Inspection(TitleBlock subject, List<Reading> readings) implements AutoCloseable {
        @Override
        public void close() {
            readings.forEach(reading -> reading.buffer().close());
        }
    }

    private final TaskContext context;
    private final DiskArray array;
    private final Lane lane;
    private final Set<Integer> written = new HashSet<>();
    private final Set<Integer> unchecked = new HashSet<>();
    private final List<MoveOrder> unwritable = new ArrayList<>();

    private Checker(TaskContext context, Lane lane) {
        this.context = context;
        this.array = context.array();
        this.lane = lane;
    }

    /** Returns the disks that were out or too slow, so that some of their fragments are still in doubt. */
    static Set<Integer> check(TaskContext context, Lane lane, List<TitleBlock> blocks) {
        Checker checker = new Checker(context, lane);
        checker.checkAll(blocks);
        checker.unchecked.addAll(checker.array.membership().flush(checker.written));
        context.move(lane, checker.unwritable);
        return checker.unchecked;
    }

    private void checkAll(List<TitleBlock> blocks) {
        Deque<Inspection> underWay = new ArrayDeque<>();
        try {
            for (TitleBlock each : blocks) {
                // Waiting for memory that this check holds itself would never end.
                while (!underWay.isEmpty()
                        && !array.buffers()
                                .hasRoomFor((each.block().fragmentCount() + 1)
                                        * each.block().bufferBytes())) {
                    finish(underWay.removeFirst());
                }
                underWay.addLast(begin(each));
                while (underWay.size() * each.block().fragmentCount() > 2 * lane.blocksPerPeriod()) {
                    finish(underWay.removeFirst());
                }
            }
            while (!underWay.isEmpty()) {
                finish(underWay.removeFirst());
            }
        } finally {
            underWay.forEach(Inspection::close);
        }
    }

    private Inspection begin(TitleBlock subject) {
        StoredBlock block = subject.block();
        List<Reading> readings = new ArrayList<>();
        for (Slot slot : block.slots().stream().filter(context::isLive).toList()) {
            // Subblocks lie side by side in one buffer, but each replica needs its own.
            Buffer buffer = block.need() == 1 || readings.isEmpty()
                    ? array.buffers().lend(block.bufferBytes())
                    : readings.getFirst().buffer().share();
            readings.add(new Reading(slot, buffer, lane.readRaw(block, slot, buffer.share())));
            context.progress().add(Progress.Count.BYTES_READ, block.fragmentBytes());
        }
        return new Inspection(subject, readings);
    }

    private void finish(Inspection inspection) {
        StoredBlock block = inspection.subject().block();
        try (inspection;
                Buffer right = array.buffers().lend(block.bufferBytes())) {
            Map<Slot, MemorySegment> read = new LinkedHashMap<>();
            List<Slot> answered = new ArrayList<>();
            for (Reading reading : inspection.readings()) {
                PlatterException failure = Parallel.await(reading.failures()).get(reading.slot());
                if (failure == null) {
                    read.put(
                            reading.slot(),
                            block.fragmentIn(
                                    reading.buffer().memory(), reading.slot().fragment()));
                }
                if (!(failure instanceof DiskStalledException) && context.isLive(reading.slot())) {
                    answered.add(reading.slot());
                }
            }
            block.slots().stream().filter(slot -> !answered.contains(slot)).forEach(slot -> unchecked.add(slot.disk()));
            boolean found = decode(block, read, right.memory());
            // Only with all its disks there to be asked is a block lost for good. Otherwise the last verdict stands.
            if ((found || answered.size() == block.slots().size())
                    && new Damage(array.catalog()).isLost(block) == found) {
                array.commits().runLazily(catalog -> new Damage(catalog).setLost(block, !found));
            }
            if (found) {
                mend(inspection.subject(), answered, read, right);
            } else {
                context.progress().add(Progress.Count.BLOCKS_LOST, 1);
            }
        }
    }

    private static boolean decode(StoredBlock block, Map<Slot, MemorySegment> read, MemorySegment into) {
        BlockPart whole = BlockPart.whole(block);
        Verifier verifier = new Verifier(whole);
        List<Slot> slots = List.copyOf(read.keySet());
        for (Optional<List<Span>> choice = verifier.nextChoice(slots);
                choice.isPresent();
                choice = verifier.nextChoice(slots)) {
            choice.get()
                    .forEach(span -> whole.in(Segments.of(into), span)
                            .only()
                            .copyFrom(requireNonNull(read.get(span.slot()))
                                    .asSlice(span.fromByte(), span.lengthBytes())));
            if (verifier.accepts(choice.get(), Segments.of(into))) {
                return Coding.matches(block, Segments.of(into));
            }
        }
        return false;
    }

    private void mend(TitleBlock subject, List<Slot> slots, Map<Slot, MemorySegment> read, Buffer right) {
        StoredBlock block = subject.block();
        Coding.encode(block, right.memory());
        List<Integer> stuck = new ArrayList<>();
        for (Slot slot : slots) {
            MemorySegment bytes = read.get(slot);
            if (bytes != null && bytes.mismatch(block.fragmentIn(right.memory(), slot.fragment())) < 0) {
                continue;
            }
            context.progress().countDamage(slot.disk());
            if (Parallel.await(lane.write(block.withSlots(List.of(slot)), right.share(), false))
                    .isEmpty()) {
                written.add(slot.disk());
                context.progress().add(Progress.Count.FRAGMENTS_REPAIRED, 1);
                context.progress().add(Progress.Count.BYTES_WRITTEN, block.fragmentBytes());
            } else {
                stuck.add(slot.fragment());
            }
        }
        if (!stuck.isEmpty()) {
            unwritable.add(new MoveOrder(subject.title(), block, stuck));
        }
    }
}
