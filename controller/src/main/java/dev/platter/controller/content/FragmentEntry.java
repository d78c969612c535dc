package dev.platter.controller.content;

import dev.platter.controller.coding.Slot;
import dev.platter.controller.coding.StoredBlock;
import dev.platter.devices.label.Format;
import java.nio.ByteBuffer;
import java.sql.ResultSet;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/**
 * One stored fragment, as the catalog and its disk's journal record it.
 *
 * @param checksum the whole block's
 */
public record FragmentEntry(long title, long block, int fragmentCount, int checksum, Slot slot) {
    static FragmentEntry read(ResultSet row, Format format) throws SQLException {
        byte[] runs = format == Format.ONE ? null : row.getBytes("runs");
        return new FragmentEntry(
                row.getLong("title"),
                row.getLong("block"),
                row.getInt("fragment_count"),
                row.getInt("checksum"),
                Slot.decode(
                        row.getInt("fragment"),
                        row.getInt("disk"),
                        row.getLong("offset_bytes"),
                        runs == null ? ByteBuffer.allocate(0) : ByteBuffer.wrap(runs)));
    }

    /** For a column that is null for a slot of one run. */
    byte @Nullable [] runsColumn() {
        return slot.runs().isEmpty() ? null : slot.encodedRuns();
    }

    public static FragmentEntry of(StoredBlock block, Slot slot) {
        return new FragmentEntry(block.title(), block.index(), block.fragmentCount(), block.checksum(), slot);
    }
}
