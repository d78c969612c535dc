package dev.platter.controller.write;

import dev.platter.api.Target;
import dev.platter.controller.coding.Slot;
import dev.platter.controller.coding.StoredBlock;
import dev.platter.controller.namespace.StoredTitle;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What is to happen to one block.
 *
 * @param fragments those that are to move, or that the catalog lacks
 * @param targets where some of those should go; the placement is asked for the others
 * @param dropped copies that go without a successor
 */
public record MoveOrder(
        StoredTitle title,
        StoredBlock block,
        List<Integer> fragments,
        Map<Integer, Target> targets,
        List<Slot> dropped) {
    public MoveOrder(StoredTitle title, StoredBlock block, List<Integer> fragments) {
        this(title, block, fragments, Map.of(), List.of());
    }

    /**
     * The order that moves the fragments out of these slots, if there are any.
     *
     * @param restoresAbsent whether the fragments that the catalog lacks are made too
     */
    public static Optional<MoveOrder> toEmpty(
            StoredTitle title, StoredBlock block, Predicate<Slot> mustMove, boolean restoresAbsent) {
        int absent = restoresAbsent
                ? Math.max(0, block.fragmentCount() - block.slots().size())
                : 0;
        IntStream moving = block.slots().stream().filter(mustMove).mapToInt(Slot::fragment);
        List<Integer> fragments = IntStream.concat(moving, block.unusedNumbers().limit(absent))
                .sorted()
                .boxed()
                .toList();
        return fragments.isEmpty() ? Optional.empty() : Optional.of(new MoveOrder(title, block, fragments));
    }

    public boolean losesAny() {
        return !dropped.isEmpty() || block.slots().stream().anyMatch(slot -> fragments.contains(slot.fragment()));
    }

    /** The block once these slots are written. A revision sets the number of copies, and is made whole or not at all. */
    StoredBlock outcome(List<Slot> written) {
        boolean revises = targets.size() + dropped.size() > 0;
        if (revises && written.size() < fragments.size()) {
            return block;
        }
        List<Slot> slots = Stream.concat(
                        written.stream(),
                        block.slots().stream()
                                .filter(slot -> !dropped.contains(slot)
                                        && written.stream().noneMatch(each -> each.fragment() == slot.fragment())))
                .sorted(Comparator.comparingInt(Slot::fragment))
                .toList();
        return new StoredBlock(
                block.title(),
                block.index(),
                block.lengthBytes(),
                block.checksum(),
                block.need(),
                revises ? slots.size() : block.fragmentCount(),
                slots,
                block.sums());
    }
}
