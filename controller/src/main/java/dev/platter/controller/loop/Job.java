package dev.platter.controller.loop;

import dev.platter.controller.block.StoredBlock;

/** A block that a lane wants read or written. */
sealed interface Job permits BlockRead, BlockWrite {
    StoredBlock block();

    /** Ends the job without doing it. */
    void abandon(RuntimeException reason);
}
