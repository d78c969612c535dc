package dev.platter.controller.admission;

import dev.platter.controller.coding.BlockPart;
import java.util.List;

/** Reads like those that streams will make. Titles of one kind load the disks alike. */
public interface BlockSamples {
    List<BlockPart> of(String kind);

    /** Changes whenever a sample does. */
    default long version() {
        return 0;
    }
}
