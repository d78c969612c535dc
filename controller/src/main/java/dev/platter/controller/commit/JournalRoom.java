package dev.platter.controller.commit;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.platter.controller.catalog.Catalog;
import dev.platter.controller.catalog.DiskUse;
import dev.platter.controller.catalog.JournalEnd;
import dev.platter.controller.disks.Member;
import dev.platter.controller.journal.Entry;
import dev.platter.controller.journal.Journal;
import dev.platter.controller.namespace.StoredTitle;
import dev.platter.controller.namespace.TitleTable;
import dev.platter.controller.store.ArrayFullException;
import java.util.List;

/** How large each disk's snapshot would be, from the catalog's sums. */
record JournalRoom(Catalog catalog) {
    /** A title is refused while that is still possible, if some disk could not hold the snapshot after it. */
    void requireFor(StoredTitle added, List<Member> members) {
        require(members, new Entry.TitleStored(added).encode().length, "'" + added.name() + "'");
    }

    /** The same for fragments that have taken their slots. */
    void requireForMoves(List<Member> members) {
        require(members, 0, "more fragments");
    }

    /** Whether half the room that a snapshot leaves has been used, so that a new one is ready before the rest is. */
    boolean isRunningOut(Member member, JournalEnd end) {
        long roomBytes = member.entry().geometry().journalBytes();
        return 2 * end.lengthBytes() > roomBytes
                && 2 * end.lengthBytes()
                        > roomBytes
                                + snapshotBytes(
                                        titleBytes(), catalog.disks().use().get(member.number()));
    }

    private void require(List<Member> members, long addedBytes, String what) {
        long titleBytes = titleBytes() + addedBytes;
        List<DiskUse> use = catalog.disks().use();
        for (Member member : members) {
            if (member.absence().isEmpty()
                    && snapshotBytes(titleBytes, use.get(member.number()))
                            > member.entry().geometry().journalBytes()) {
                throw new ArrayFullException("The metadata partition of "
                        + member.entry().path() + " has no room for " + what + "; remove some titles.");
            }
        }
    }

    private long titleBytes() {
        return new TitleTable(catalog)
                .kinds().stream()
                        .mapToLong(kind -> kind.nameBytes()
                                + kind.titles()
                                        * (Entry.TITLE_BYTES
                                                + (kind.placement()
                                                                + kind.layout().pattern())
                                                        .getBytes(UTF_8)
                                                        .length))
                        .sum();
    }

    private static long snapshotBytes(long titleBytes, DiskUse use) {
        return Journal.snapshotBytes(titleBytes + use.fragments() * Entry.FRAGMENT_BYTES);
    }
}
