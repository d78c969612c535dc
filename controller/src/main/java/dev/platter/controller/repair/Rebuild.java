package dev.platter.controller.repair;

import dev.platter.controller.array.DiskArray;
import dev.platter.controller.coding.StoredBlock;
import dev.platter.controller.catalog.Catalog;
import dev.platter.controller.catalog.DiskState;
import dev.platter.controller.catalog.DiskUse;
import java.util.List;

/** Makes again, in free slots of the working disks, whatever is on disks that are away. A rerun does what is left. */
final class Rebuild {
    private Rebuild() {}

    static void run(TaskContext context) {
        DiskArray array = context.array();
        Catalog catalog = array.catalog();
        List<DiskState> states = catalog.disks().states();
        StaleDisks stale = new StaleDisks(context);
        context.forAllBlocks((title, blocks) -> {
            stale.check(title, blocks.stream().filter(stale::holdPartOf).toList());
            List<StoredBlock> fresh = blocks.stream()
                    .map(block -> catalog.blockMaps().block(title, block.index()))
                    .toList();
            new Mover(context).move(title, Mover.Order.toEmpty(fresh, slot -> !context.isLive(slot), true));
        });
        stale.trust();
        boolean complete = context.progress().troubles() == 0;
        if (complete) {
            catalog.setMayLackFragments(false);
        }
        List<DiskUse> use = catalog.disks().use();
        for (int disk = 0; disk < states.size(); disk++) {
            boolean emptied = states.get(disk) == DiskState.UNREAD
                    ? complete
                    : use.get(disk).fragments() == 0;
            if (emptied && !array.members().get(disk).isLive() && states.get(disk) != DiskState.RETIRED) {
                catalog.disks().setState(disk, DiskState.REBUILT);
            }
        }
    }
}
