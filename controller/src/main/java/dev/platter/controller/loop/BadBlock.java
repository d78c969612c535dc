package dev.platter.controller.loop;

import dev.platter.controller.coding.Slot;
import dev.platter.controller.coding.StoredBlock;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A block in which a read has met a wrong or unreadable fragment.
 *
 * @param unreadable the slots that gave an error. Reading one again would hold its disk up for as long again
 */
public record BadBlock(StoredBlock block, Set<Slot> unreadable) {
    public BadBlock plus(BadBlock later) {
        return new BadBlock(
                later.block,
                Stream.concat(unreadable.stream(), later.unreadable.stream()).collect(Collectors.toUnmodifiableSet()));
    }
}
