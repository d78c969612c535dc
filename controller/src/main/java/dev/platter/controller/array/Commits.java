package dev.platter.controller.array;

import dev.platter.controller.catalog.Catalog;
import dev.platter.controller.catalog.DiskUse;
import dev.platter.controller.catalog.JournalEnd;
import dev.platter.controller.catalog.StoredTitle;
import dev.platter.controller.journal.Entry;
import dev.platter.controller.journal.Journal;
import dev.platter.devices.Parallel;
import dev.platter.devices.PlatterException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Changes the set of stored titles, in an order that survives a crash at any point:
 *
 * <ol>
 *   <li>the fragments are made durable;
 *   <li>the catalog commits;
 *   <li>every live disk's journal records the commit;
 *   <li>only then are the slots of a removed title freed, and the change acknowledged.
 * </ol>
 *
 * <p>So no journal ever names a slot that has been reused. A journal that missed step 3 gets a snapshot from the next
 * writer, before that writer takes any slot.
 */
final class Commits {
    private final Catalog catalog;
    private final List<Member> members;

    private final Pins pins;

    Commits(Catalog catalog, List<Member> members, Pins pins) {
        this.pins = pins;
        this.catalog = catalog;
        this.members = members;
    }

    synchronized void recover() {
        long commit = catalog.lastCommit();
        for (Member member : live()) {
            if (member.journal()
                    .isAheadOf(commit, catalog.disks().journalEnd(member.entry().number()))) {
                throw new PlatterException(
                        "The catalog is older than " + member.entry().path()
                                + ", so writing would destroy newer titles; move the catalog away and run 'platter array import'.");
            }
        }
        record(null);
        catalog.titles().unstored().forEach(this::discard);
    }

    /** Makes a pending title, whose fragments are written, part of the array. */
    void store(StoredTitle title, boolean replace) {
        Parallel.forEach(live(), member -> member.storage().sync());
        Optional<StoredTitle> replaced;
        synchronized (this) {
            replaced = replaceable(title.name(), replace);
            checkJournalRoom(title);
            catalog.commit(() -> {
                replaced.ifPresent(catalog.titles()::markRemoved);
                catalog.titles().markStored(title);
            });
            record((disk, sink) -> {
                replaced.ifPresent(old -> sink.accept(new Entry.TitleRemoved(old.id())));
                describe(title, disk, sink);
            });
        }
        replaced.ifPresent(this::discard);
    }

    /** The title that storing under this name would replace. */
    Optional<StoredTitle> replaceable(String name, boolean replace) {
        Optional<StoredTitle> existing = catalog.titles().find(name);
        if (existing.isPresent() && !replace) {
            throw new TitleExistsException(name);
        }
        return existing;
    }

    void remove(String name) {
        StoredTitle title;
        synchronized (this) {
            title = catalog.titles().require(name);
            catalog.commit(() -> catalog.titles().markRemoved(title));
            record((_, sink) -> sink.accept(new Entry.TitleRemoved(title.id())));
        }
        discard(title);
    }

    /** Frees the slots of a title whose put failed, unless it failed only after the catalog had committed. */
    void abandon(StoredTitle title) {
        if (catalog.titles()
                .find(title.name())
                .filter(stored -> stored.id() == title.id())
                .isEmpty()) {
            discard(title);
        }
    }

    private void discard(StoredTitle title) {
        pins.whenUnread(title, () -> {
            catalog.fragments()
                    .freeAll(title, members.stream().map(Member::entry).toList());
            catalog.titles().drop(title);
        });
    }

    private void record(@Nullable BiConsumer<Integer, Consumer<Entry>> change) {
        long commit = catalog.lastCommit();
        long lastTitle = catalog.titles().lastId();
        Map<Integer, JournalEnd> ends = new ConcurrentHashMap<>();
        Parallel.forEach(live(), member -> {
            int disk = member.entry().number();
            JournalEnd end = catalog.disks().journalEnd(disk);
            if (end.commit() < commit) {
                ends.put(
                        disk,
                        member.journal()
                                .record(
                                        end,
                                        commit,
                                        lastTitle,
                                        change == null ? null : sink -> change.accept(disk, sink),
                                        sink -> catalog.titles().all().forEach(title -> describe(title, disk, sink))));
            }
        });
        if (!ends.isEmpty()) {
            catalog.disks().setJournalEnds(ends);
        }
    }

    private void describe(StoredTitle title, int disk, Consumer<Entry> sink) {
        sink.accept(new Entry.TitleStored(title));
        catalog.fragments().forEachOn(disk, title, fragment -> sink.accept(new Entry.FragmentStored(fragment)));
    }

    /** A commit is refused while that is still possible, if some disk could not hold the snapshot after it. */
    private void checkJournalRoom(StoredTitle added) {
        long titleBytes = Stream.concat(catalog.titles().all().stream(), Stream.of(added))
                .mapToLong(title -> new Entry.TitleStored(title).encode().length)
                .sum();
        List<DiskUse> use = catalog.disks().use();
        for (Member member : members) {
            if (!Journal.fits(
                    member.entry().geometry(),
                    titleBytes + use.get(member.entry().number()).fragments() * Entry.FRAGMENT_BYTES)) {
                throw new ArrayFullException(
                        "The metadata partition of " + member.entry().path() + " is full, so '" + added.name()
                                + "' was not stored; remove some titles.");
            }
        }
    }

    private List<Member> live() {
        return members.stream().filter(Member::isLive).toList();
    }
}
