package dev.platter.controller.repair;

import dev.platter.controller.catalog.DiskState;
import dev.platter.controller.loop.Lane;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The disks that were stale when a task began. One is trusted again only if it was there for every check. */
final class StaleDisks {
    private final TaskContext context;
    private final Set<Integer> disks;

    StaleDisks(TaskContext context) {
        this.context = context;
        List<DiskState> states = context.array().catalog().disks().states();
        disks = IntStream.range(0, states.size())
                .filter(disk -> states.get(disk) == DiskState.STALE)
                .boxed()
                .collect(Collectors.toCollection(HashSet::new));
        forgetAbsent();
    }

    /** Checks and mends all that they hold. */
    void checkAll() {
        context.forBlocksOn(Set.copyOf(disks), context.groupsToCheck(this::check));
    }

    /** Checks and mends the blocks, and returns how many fragments of each disk it had to pass over. */
    Map<Integer, Long> check(Lane lane, List<TitleBlock> blocks) {
        Map<Integer, Long> unchecked = Checker.check(context, lane, blocks, Set.of());
        disks.removeAll(unchecked.keySet());
        return unchecked;
    }

    /** After all that they hold has been checked. */
    void trust() {
        disks.forEach(disk -> context.setState(disk, DiskState.ACTIVE));
    }

    private void forgetAbsent() {
        disks.removeIf(disk -> !context.array().members().get(disk).isLive());
    }
}
