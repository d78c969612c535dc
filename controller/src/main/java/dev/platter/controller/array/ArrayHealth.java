package dev.platter.controller.array;

import dev.platter.controller.catalog.Catalog;
import dev.platter.controller.catalog.DiskState;
import dev.platter.controller.catalog.DiskUse;
import dev.platter.controller.store.ArrayStatus;
import java.util.List;

/** Whether every block still has all its fragments, and which titles suffer if not. */
public record ArrayHealth(
        ArrayStatus.State state,
        List<ArrayStatus.Casualty> casualties,
        boolean moreCasualties,
        long blocksAtRisk,
        long blocksLost) {
    static ArrayHealth of(Catalog catalog, DiskStanding disks, boolean allCasualties) {
        CasualtySearch search = new CasualtySearch(catalog, disks.away());
        boolean more = !search.run(allCasualties);
        List<ArrayStatus.Casualty> casualties = search.casualties();
        long lost =
                casualties.stream().mapToLong(ArrayStatus.Casualty::lostBlocks).sum();
        long listedAtRisk = casualties.stream()
                .mapToLong(ArrayStatus.Casualty::degradedBlocks)
                .sum();
        List<DiskUse> use = catalog.disks().use();
        long awayFragments = disks.away().stream()
                .mapToLong(disk -> use.get(disk).fragments())
                .sum();
        boolean nameless = disks.states().contains(DiskState.UNREAD) && catalog.namelessTitles() > 0;
        return new ArrayHealth(
                lost > 0 || nameless
                        ? ArrayStatus.State.DAMAGED
                        : disks.hasTrouble() || !casualties.isEmpty()
                                ? ArrayStatus.State.DEGRADED
                                : ArrayStatus.State.HEALTHY,
                casualties,
                more,
                more ? Math.max(listedAtRisk, awayFragments - lost) : listedAtRisk,
                lost);
    }
}
