package dev.platter.controller.journal;

import dev.platter.controller.content.FragmentEntry;
import dev.platter.controller.namespace.IdRange;
import dev.platter.controller.namespace.StoredTitle;
import dev.platter.devices.ByteRange;
import java.nio.ByteBuffer;
import java.util.List;

/** One fact in a journal. {@link EntryCodec} has its bytes. */
public sealed interface Entry {
    /** A title's name and attributes. A later entry for it revises them. In format 1 this also says that it is stored. */
    record TitleStored(StoredTitle title) implements Entry {}

    /** The titles with these ids are stored. Format 2 only. */
    record IdsStored(List<IdRange> ranges) implements Entry {}

    /** The title and all its fragments are gone. */
    record TitleRemoved(long title) implements Entry {}

    /** This disk holds the fragment. The checksums of its pieces are empty if it has none. */
    record FragmentStored(FragmentEntry fragment, ByteBuffer sums) implements Entry {}

    /** The fragment has left that slot of this disk. */
    record FragmentDropped(FragmentEntry fragment) implements Entry {}

    /** Where the area goes on, after its part of the metadata partition. It opens each snapshot of format 2. */
    record Extents(List<ByteRange> extents) implements Entry {}
}
