package dev.platter.controller.array;

import dev.platter.controller.catalog.Catalog;
import dev.platter.controller.catalog.DiskState;
import dev.platter.controller.catalog.DiskUse;
import dev.platter.controller.catalog.JournalEnd;
import dev.platter.controller.catalog.StoredTitle;
import dev.platter.controller.journal.Entry;
import dev.platter.controller.journal.Journal;
import dev.platter.devices.Parallel;
import dev.platter.devices.PlatterException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Keeps the disks' journals in step with the catalog's commits. */
final class Journals {
    /** The entries that concern one disk. */
    interface Change {
        void describe(int disk, Consumer<Entry> sink);
    }

    /** A change that only one disk has recorded would be lost with that disk and the catalog. */
    private static final int WITNESSES = 2;

    private final Catalog catalog;
    private final Supplier<List<Member>> members;

    Journals(Catalog catalog, Supplier<List<Member>> members) {
        this.catalog = catalog;
        this.members = members;
    }

    /** Refuses a catalog that is older than a disk, and marks a disk that is older than the catalog believes. */
    void compare() {
        long commit = catalog.lastCommit();
        for (Member member : members.get().stream().filter(Member::isLive).toList()) {
            int disk = member.entry().number();
            JournalEnd end = catalog.disks().journalEnd(disk);
            if (member.attempt(() -> member.journal().isAheadOf(commit, end)).orElse(false)) {
                throw new PlatterException(
                        "The catalog is older than " + member.entry().path()
                                + ", so writing would destroy newer titles; run 'platter array import'.");
            }
            if (member.hasLostHistory(end)) {
                catalog.disks().setState(disk, DiskState.STALE);
                catalog.disks().setJournalEnds(Map.of(disk, new JournalEnd(-1, end.area(), 0, 0, 0)));
            }
        }
    }

    /**
     * Records the catalog's last commit on every working disk. One that fails is taken out, and catches up later.
     *
     * @param change null to write snapshots
     * @param unlisted what a snapshot must hold although the catalog does not list it yet
     * @param essential disks whose failure fails the commit
     */
    void record(@Nullable Change change, Change unlisted, Set<Integer> essential) {
        long commit = catalog.lastCommit();
        long lastTitle = catalog.titles().lastId();
        boolean anyLive = members.get().stream().anyMatch(Member::isLive);
        List<Member> behind = members.get().stream()
                .filter(member -> member.isLive()
                        || essential.contains(member.entry().number())
                        || (!anyLive && member.absence().isEmpty()))
                .filter(member ->
                        catalog.disks().journalEnd(member.entry().number()).commit() < commit)
                .toList();
        Map<Integer, JournalEnd> ends = new ConcurrentHashMap<>();
        Parallel.forEach(behind, member -> {
            int disk = member.entry().number();
            Journal.Entries snapshot = sink -> {
                for (StoredTitle title : catalog.titles().all()) {
                    sink.accept(new Entry.TitleStored(title));
                    fragmentsOf(title).describe(disk, sink);
                }
                unlisted.describe(disk, sink);
            };
            member.attempt(() -> member.journal()
                            .record(
                                    catalog.disks().journalEnd(disk),
                                    commit,
                                    lastTitle,
                                    change == null ? null : sink -> change.describe(disk, sink),
                                    snapshot))
                    .ifPresent(end -> ends.put(disk, end));
        });
        if (!ends.isEmpty()) {
            catalog.disks().setJournalEnds(ends);
        }
        for (Member member : behind) {
            int disk = member.entry().number();
            if (!ends.containsKey(disk)
                    && (essential.contains(disk)
                            || (change != null && ends.size() < Math.min(WITNESSES, behind.size())))) {
                throw member.lastFailure();
            }
        }
    }

    void record(@Nullable Change change) {
        record(change, (_, _) -> {}, Set.of());
    }

    Change fragmentsOf(StoredTitle title) {
        return (disk, sink) ->
                catalog.fragments().forEachOn(disk, title, fragment -> sink.accept(new Entry.FragmentStored(fragment)));
    }

    /** A commit is refused while that is still possible, if some disk could not hold the snapshot after it. */
    void checkRoom(StoredTitle added) {
        long titleBytes = Stream.concat(catalog.titles().all().stream(), Stream.of(added))
                .mapToLong(title -> new Entry.TitleStored(title).encode().length)
                .sum();
        List<DiskUse> use = catalog.disks().use();
        for (Member member : members.get()) {
            if (member.absence().isEmpty()
                    && !Journal.fits(
                            member.entry().geometry(),
                            titleBytes + use.get(member.entry().number()).fragments() * Entry.FRAGMENT_BYTES)) {
                throw new ArrayFullException("The metadata partition of "
                        + member.entry().path() + " has no room for '" + added.name() + "'; remove some titles.");
            }
        }
    }
}
