package dev.platter.controller.array;

import dev.platter.controller.catalog.StoredTitle;
import dev.platter.controller.catalog.Survival;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;

/** Whether every block still has all its fragments, and which titles suffer if not. */
public record ArrayHealth(State state, List<Casualty> casualties) {
    /** From best to worst. */
    public enum State {
        /** Every disk is in use, and every fragment is there. */
        HEALTHY,
        /** Some redundancy is gone, but every title can be read. */
        DEGRADED,
        /** Some blocks cannot be read. */
        DAMAGED;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /** A title that lacks fragments. */
    public record Casualty(StoredTitle title, Survival survival) {}

    public static ArrayHealth of(DiskArray array) {
        Set<Integer> away = array.members().stream()
                .filter(member -> !member.isLive())
                .map(member -> member.entry().number())
                .collect(Collectors.toSet());
        if (away.isEmpty()) {
            return new ArrayHealth(State.HEALTHY, List.of());
        }
        List<Casualty> casualties = array.catalog().titles().all().stream()
                .map(title -> new Casualty(title, array.catalog().fragments().survival(title, away)))
                .filter(casualty -> casualty.survival().degradedBlocks()
                                + casualty.survival().lostBlocks()
                        > 0)
                .toList();
        return new ArrayHealth(
                casualties.stream().anyMatch(casualty -> casualty.survival().lostBlocks() > 0)
                        ? State.DAMAGED
                        : State.DEGRADED,
                casualties);
    }
}
