package dev.platter.controller.commit;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.platter.controller.catalog.Catalog;
import dev.platter.controller.catalog.DiskEntry;
import dev.platter.controller.catalog.DiskState;
import dev.platter.controller.catalog.DiskUse;
import dev.platter.controller.catalog.JournalEnd;
import dev.platter.controller.coding.PieceSums;
import dev.platter.controller.content.JournalExtents;
import dev.platter.controller.disks.Member;
import dev.platter.controller.journal.EntryCodec;
import dev.platter.controller.journal.Journal;
import dev.platter.controller.namespace.TitleTable;
import dev.platter.controller.store.ArrayFullException;
import dev.platter.devices.ByteRange;
import dev.platter.devices.Device;
import dev.platter.devices.label.Format;
import java.util.List;

/**
 * Keeps each disk's journal large enough for its snapshot, which it knows from the catalog's sums. A journal of format 1
 * has a fixed size. One of format 2 grows among the slots, so it is full only when they are.
 */
record JournalRoom(Catalog catalog) {
    /** An area grows when a snapshot would fill two thirds of it, and until that would fill half. */
    private static final double LEAST_PER_SNAPSHOT = 1.5;

    private static final long WANTED_PER_SNAPSHOT = 2;

    /** Refuses, while that is still possible, what some of these disks could not list beside all that they hold. */
    void require(List<Member> members, String what) {
        long namesBytes = allNamesBytes();
        for (Member member : members) {
            long neededBytes = snapshotBytes(member.number(), namesBytes);
            if (member.absence().isEmpty()
                    && neededBytes > grownAreaBytes(member.entry(), neededBytes)
                    && catalog.disks().state(member.number()) != DiskState.RETIRED) {
                throw new ArrayFullException(
                        catalog.format() == Format.ONE
                                ? "The metadata partition of " + member.entry().path() + " has no room for " + what
                                        + "; remove some titles, or run 'platter array upgrade'."
                                : member.entry().path() + " is too full to list " + what + "; remove some titles.");
            }
        }
    }

    /** The extents for the disk's next snapshot: the first few of its own, or more if it needs and has them. A snapshot also holds the log of changes that are under way, so an earlier try may have shown that it is longer than the sums say. */
    List<ByteRange> extentsForSnapshot(DiskEntry disk, long leastBytes) {
        if (catalog.format() == Format.ONE) {
            return List.of();
        }
        long neededBytes = Math.max(leastBytes, snapshotBytes(disk.number(), 0));
        catalog.database().transaction(() -> grownAreaBytes(disk, neededBytes));
        return wantedExtents(disk, neededBytes);
    }

    /** After a snapshot: frees the extents that it does not use, unless the journal has grown since it began. */
    void shrink(DiskEntry disk, int usedExtents) {
        if (catalog.format() != Format.ONE) {
            new JournalExtents(catalog)
                    .keepFirst(
                            disk,
                            Math.max(
                                    usedExtents,
                                    wantedExtents(disk, snapshotBytes(disk.number(), 0))
                                            .size()));
        }
    }

    /**
     * Whether half the room that a snapshot leaves has been used, so that a new one is ready before the rest is. It is also
     * time for one if that would give most extents back.
     */
    boolean wantsSnapshot(DiskEntry disk, JournalEnd end) {
        List<ByteRange> extents = new JournalExtents(catalog).of(disk.number());
        long roomBytes = areaBytes(disk, end, extents);
        if (2 * end.lengthBytes() <= roomBytes && extents.isEmpty()) {
            return false;
        }
        long neededBytes = snapshotBytes(disk.number(), allNamesBytes());
        return 2 * end.lengthBytes() > roomBytes + neededBytes
                || (2 * end.lengthBytes() > roomBytes
                        && end.extents() < wantedExtents(disk, neededBytes).size())
                || 2 * Journal.areaBytes(disk, wantedExtents(disk, neededBytes)) <= Journal.areaBytes(disk, extents)
                || (!extents.isEmpty()
                        && 2 * WANTED_PER_SNAPSHOT * neededBytes
                                <= disk.geometry().journalBytes());
    }

    static long areaBytes(DiskEntry disk, JournalEnd end, List<ByteRange> extents) {
        return Journal.areaBytes(disk, extents.subList(0, Math.min(extents.size(), end.extents())));
    }

    private List<ByteRange> wantedExtents(DiskEntry disk, long neededBytes) {
        List<ByteRange> all = new JournalExtents(catalog).of(disk.number());
        int count = 0;
        for (long bytes = disk.geometry().journalBytes();
                count < all.size() && bytes < WANTED_PER_SNAPSHOT * neededBytes;
                count++) {
            bytes += Journal.areaBytesIn(all.get(count));
        }
        return all.subList(0, count);
    }

    private long grownAreaBytes(DiskEntry disk, long neededBytes) {
        if (catalog.format() == Format.ONE
                || LEAST_PER_SNAPSHOT * neededBytes <= disk.geometry().journalBytes()) {
            return disk.geometry().journalBytes();
        }
        JournalExtents extents = new JournalExtents(catalog);
        long areaBytes = Journal.areaBytes(disk, extents.of(disk.number()));
        for (long stepBytes = WANTED_PER_SNAPSHOT * neededBytes - areaBytes;
                areaBytes < LEAST_PER_SNAPSHOT * neededBytes && stepBytes >= Device.ALIGNMENT_BYTES; ) {
            stepBytes = extents.grow(disk, 2 * stepBytes) ? stepBytes : stepBytes / 2;
            areaBytes = Journal.areaBytes(disk, extents.of(disk.number()));
        }
        return areaBytes;
    }

    /** What the names take in each journal of format 1. */
    private long allNamesBytes() {
        int entryBytes = new EntryCodec(Format.ONE).titleBytes();
        return catalog.format() != Format.ONE
                ? 0
                : new TitleTable(catalog)
                        .kinds().stream()
                                .mapToLong(kind -> kind.nameBytes()
                                        + kind.titles()
                                                * (entryBytes
                                                        + (kind.placement()
                                                                        + kind.layout()
                                                                                .pattern())
                                                                .getBytes(UTF_8)
                                                                .length))
                                .sum();
    }

    private long snapshotBytes(int disk, long moreBytes) {
        DiskUse use = catalog.disks().use(disk);
        long entryBytes = moreBytes + use.fragments() * new EntryCodec(catalog.format()).fragmentBytes();
        if (catalog.format() != Format.ONE) {
            long pieces = use.fragments() + use.usedBytes() / PieceSums.SHORTEST_PIECE_BYTES;
            entryBytes += catalog.disks().listedBytes(disk) + pieces * Integer.BYTES;
        }
        return Journal.snapshotBytes(entryBytes);
    }
}
