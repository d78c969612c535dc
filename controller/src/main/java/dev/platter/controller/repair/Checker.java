package dev.platter.controller.repair;

import static java.util.Objects.requireNonNull;

import dev.platter.controller.array.DiskArray;
import dev.platter.controller.buffers.Buffer;
import dev.platter.controller.catalog.DiskState;
import dev.platter.controller.coding.BlockPart;
import dev.platter.controller.coding.Coding;
import dev.platter.controller.coding.Slot;
import dev.platter.controller.coding.Span;
import dev.platter.controller.coding.StoredBlock;
import dev.platter.controller.coding.Verifier;
import dev.platter.controller.content.Damage;
import dev.platter.controller.disks.Member;
import dev.platter.controller.loop.DiskStalledException;
import dev.platter.controller.loop.Drive;
import dev.platter.controller.loop.Lane;
import dev.platter.controller.write.MoveOrder;
import dev.platter.devices.Parallel;
import dev.platter.devices.PlatterException;
import dev.platter.devices.Segments;
import java.lang.foreign.MemorySegment;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;

/** Reads every fragment of some blocks, finds the right bytes among them, and writes over those that differ. */
final class Checker {
    private record Reading(Slot slot, Buffer buffer, CompletableFuture<Map<Slot, PlatterException>> failures) {}

    /** The slots that were asked, and those that were not since they are known to be unreadable. */
    private record Inspection(TitleBlock subject, List<Reading> readings, List<Slot> spared) implements AutoCloseable {
        @Override
        public void close() {
            readings.forEach(reading -> reading.buffer().close());
        }
    }

    private final TaskContext context;
    private final DiskArray array;
    private final Lane lane;
    private final Map<Integer, Long> written = new TreeMap<>();
    private final Map<Integer, Long> unchecked = new TreeMap<>();

    /** Blocks that deserve a second try, which is the last. */
    private final List<TitleBlock> unsettled = new ArrayList<>();

    private final List<MoveOrder> unwritable = new ArrayList<>();

    private Set<Slot> knownUnreadable;
    private boolean isLastTry;

    private Checker(TaskContext context, Lane lane, Set<Slot> knownUnreadable) {
        this.knownUnreadable = knownUnreadable;
        this.context = context;
        this.array = context.array();
        this.lane = lane;
    }

    /**
     * Returns how many fragments of each disk are still in doubt, since it was out.
     *
     * @param knownUnreadable slots that are rewritten without being read, if the others have the block
     */
    static Map<Integer, Long> check(
            TaskContext context, Lane lane, List<TitleBlock> blocks, Set<Slot> knownUnreadable) {
        long startNanos = context.array().clock().nowNanos();
        Checker checker = new Checker(context, lane, knownUnreadable);
        checker.checkAll(blocks);
        checker.isLastTry = true;
        checker.knownUnreadable = Set.of();
        checker.checkAll(checker.unsettled);
        context.awaitReturning(checker.written.keySet().stream()
                .map(checker.array.members()::get)
                .toList());
        checker.array
                .membership()
                .flush(checker.written.keySet(), startNanos)
                .forEach(disk -> checker.unchecked.merge(disk, requireNonNull(checker.written.get(disk)), Long::sum));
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
        context.awaitReturning(block.slots().stream().map(context::member).toList());
        List<Reading> readings = new ArrayList<>();
        List<Slot> live = block.slots().stream().filter(context::isLive).toList();
        for (Slot slot :
                live.stream().filter(each -> !knownUnreadable.contains(each)).toList()) {
            // Subblocks lie side by side in one buffer, but each replica needs its own.
            Buffer buffer = block.need() == 1 || readings.isEmpty()
                    ? array.buffers().lend(block.bufferBytes())
                    : readings.getFirst().buffer().share();
            readings.add(new Reading(slot, buffer, lane.readRaw(block, slot, buffer.share())));
            context.progress().add(Progress.Count.BYTES_READ, block.fragmentBytes());
        }
        return new Inspection(
                subject,
                readings,
                live.stream().filter(knownUnreadable::contains).toList());
    }

    private void finish(Inspection inspection) {
        StoredBlock block = inspection.subject().block();
        try (inspection;
                Buffer right = array.buffers().lend(block.bufferBytes())) {
            Map<Slot, MemorySegment> read = new LinkedHashMap<>();
            List<Slot> answered = new ArrayList<>(inspection.spared());
            for (Reading reading : inspection.readings()) {
                Slot slot = reading.slot();
                PlatterException failure = context.await(reading.failures()).get(slot);
                if (failure == null) {
                    read.put(slot, block.fragmentIn(reading.buffer().memory(), slot.fragment()));
                }
                if (failure == null || isSlotsFault(slot, failure)) {
                    answered.add(slot);
                }
            }
            Verifier verifier = new Verifier(BlockPart.whole(block));
            boolean found = decode(block, verifier, read, right.memory());
            boolean allTried = answered.size()
                            == inspection.readings().size()
                                    + inspection.spared().size()
                    && (found || inspection.spared().isEmpty());
            if (!allTried && !isLastTry) {
                unsettled.add(inspection.subject());
                return;
            }
            block.slots().stream()
                    .filter(slot -> !answered.contains(slot))
                    .forEach(slot -> unchecked.merge(slot.disk(), 1L, Long::sum));
            // Only with all its disks there to be asked is a block lost for good. Otherwise the last verdict stands.
            if (found || answered.size() == block.slots().size()) {
                noteVerdict(block, found, verifier);
            }
            if (found) {
                mend(inspection.subject(), answered, read, right);
            } else {
                context.progress().add(Progress.Count.BLOCKS_LOST, 1);
            }
        }
    }

    /** A disk counts as stalled while it retries a bad sector. Any other state means that more than one slot is wrong. */
    private boolean isSlotsFault(Slot slot, PlatterException failure) {
        Drive.Health health = context.member(slot).drive().health();
        return !(failure instanceof DiskStalledException)
                && (health == Drive.Health.ONLINE || health == Drive.Health.STALLED);
    }

    private void noteVerdict(StoredBlock block, boolean found, Verifier verifier) {
        if (new Damage(array.catalog()).isLost(block) != found) {
            return;
        }
        array.commits().runLazily(catalog -> new Damage(catalog).setLost(block, !found));
        // One checksum for a whole block does not say which of its subblocks is wrong.
        if (!found && (block.need() == 1 || block.hasPieceSums())) {
            verifier.suspectDisks().forEach(disk -> countDamage(array.members().get(disk), true));
        }
    }

    /** The loop has counted a read error already. Wrong bytes on a stale disk are old ones, and no fault of the drive. */
    private void countDamage(Member member, boolean wasRead) {
        context.progress().countDamage(member.name());
        if (wasRead && array.catalog().disks().state(member.number()) != DiskState.STALE) {
            member.drive().condition().errors().countChecksumError();
        }
    }

    private static boolean decode(
            StoredBlock block, Verifier verifier, Map<Slot, MemorySegment> read, MemorySegment into) {
        BlockPart whole = BlockPart.whole(block);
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
            countDamage(context.member(slot), bytes != null);
            context.awaitReturning(List.of(context.member(slot)));
            if (Parallel.await(lane.write(block.withSlots(List.of(slot)), right.share(), false))
                    .isEmpty()) {
                written.merge(slot.disk(), 1L, Long::sum);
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
