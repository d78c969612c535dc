package dev.platter.controller.admission;

import dev.platter.controller.coding.StoredBlock;
import java.util.List;

/** Blocks like those that streams will read. Titles of one kind load the disks alike. */
public interface BlockSamples {
    List<StoredBlock> of(String kind);

    /** Changes whenever a sample does. */
    default long version() {
        return 0;
    }
}
