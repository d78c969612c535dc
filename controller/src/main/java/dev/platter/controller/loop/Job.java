package dev.platter.controller.loop;

import dev.platter.controller.coding.BlockPart;

/** Something that a lane wants read or written. */
sealed interface Job permits BlockRead, FixedJob {
    Lane lane();

    BlockPart part();

    /** Ends the job with a failure, unless it has ended already. */
    void abandon(RuntimeException reason);
}
