package dev.platter.controller.loop;

import dev.platter.controller.coding.StoredBlock;

/** Something that a lane wants read or written. */
sealed interface Job permits BlockRead, FixedJob {
    Lane lane();

    StoredBlock block();

    /** Ends the job with a failure, unless it has ended already. */
    void abandon(RuntimeException reason);
}
