package dev.platter.controller.content;

import dev.platter.controller.coding.Slot;
import dev.platter.controller.coding.StoredBlock;
import java.sql.ResultSet;
import java.sql.SQLException;

/**
 * One stored fragment, as the catalog and its disk's journal record it.
 *
 * @param checksum the whole block's
 */
public record FragmentEntry(long title, long block, int fragmentCount, int checksum, Slot slot) {
    static FragmentEntry read(ResultSet row) throws SQLException {
        return new FragmentEntry(
                row.getLong("title"),
                row.getLong("block"),
                row.getInt("fragment_count"),
                row.getInt("checksum"),
                new Slot(row.getInt("fragment"), row.getInt("disk"), row.getLong("offset_bytes")));
    }

    public static FragmentEntry of(StoredBlock block, Slot slot) {
        return new FragmentEntry(block.title(), block.index(), block.fragmentCount(), block.checksum(), slot);
    }
}
