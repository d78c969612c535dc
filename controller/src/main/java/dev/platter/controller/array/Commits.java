package dev.platter.controller.array;

import dev.platter.controller.catalog.Catalog;
import dev.platter.controller.catalog.FragmentEntry;
import dev.platter.controller.catalog.StoredTitle;
import dev.platter.controller.journal.Entry;
import dev.platter.devices.Parallel;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Changes what is stored, in an order that survives a crash at any point:
 *
 * <ol>
 *   <li>new fragments are made durable, and their disks' journals claim them;
 *   <li>the catalog commits the change;
 *   <li>every working disk's journal records it;
 *   <li>only then are slots freed, and the change acknowledged.
 * </ol>
 *
 * <p>So a journal that names a title implies that all its fragments are claimed, and the newest claim on a fragment
 * never names a reused slot. After a crash the next writer gives every journal a snapshot before it takes any slot.
 */
public final class Commits {
    private final Catalog catalog;
    private final Supplier<List<Member>> members;
    private final Pins pins;
    private final Journals journals;

    Commits(Catalog catalog, Supplier<List<Member>> members, Pins pins) {
        this.catalog = catalog;
        this.members = members;
        this.pins = pins;
        this.journals = new Journals(catalog, members);
    }

    /** Makes written fragments the title's own, and gives up those that they replace or that are dropped. */
    public void change(StoredTitle title, StoredTitle standIn, List<BlockChange> changes) {
        List<FragmentEntry> gained =
                changes.stream().flatMap(change -> change.gained().stream()).toList();
        Set<Integer> gainers = gained.stream().map(entry -> entry.slot().disk()).collect(Collectors.toSet());
        sync(gainers);
        synchronized (this) {
            if (!gained.isEmpty()) {
                journals.checkRoom(title);
            }
            try {
                claim(
                        gainers,
                        (disk, sink) ->
                                on(disk, gained).map(Entry.FragmentStored::new).forEach(sink));
                catalog.commit(() -> changes.forEach(
                        change -> catalog.fragments().exchange(change.after(), change.lost(), standIn.id())));
            } catch (RuntimeException e) {
                // Claims that came to nothing must go before their slots are freed.
                rewriteJournals();
                throw e;
            }
            changes.forEach(
                    change -> catalog.blockMaps().forget(title, change.after().index()));
            journals.record((disk, sink) -> changes.forEach(change -> {
                on(disk, change.lost()).map(Entry.FragmentDropped::new).forEach(sink);
                on(disk, change.recounted()).map(Entry.FragmentStored::new).forEach(sink);
            }));
        }
    }

    /** Changes the demand and the layout of those of the titles that are still stored. A layout must admit every block. */
    public synchronized void revise(List<StoredTitle> titles) {
        List<StoredTitle> stored = titles.stream()
                .filter(title -> catalog.titles().findById(title.id()).isPresent())
                .toList();
        if (!stored.isEmpty()) {
            catalog.commit(() -> stored.forEach(catalog.titles()::revise));
            journals.record(
                    (_, sink) -> stored.stream().map(Entry.TitleStored::new).forEach(sink));
        }
    }

    /** Gives every journal a fresh snapshot, which also mends any damage in it. */
    public synchronized void rewriteJournals() {
        catalog.commit(() -> {});
        journals.record(null);
    }

    /** Frees the slots of a pending title, unless its commit got as far as the catalog. */
    public void abandon(StoredTitle title) {
        if (catalog.titles().findById(title.id()).isEmpty()) {
            discard(title);
        }
    }

    /** Returns once what was written to these disks is durable. */
    public void sync(Set<Integer> disks) {
        Parallel.forEach(
                List.copyOf(disks), disk -> members.get().get(disk).storage().sync());
    }

    void recover() {
        List<StoredTitle> unfinished = catalog.titles().unstored();
        catchUp(!unfinished.isEmpty());
        unfinished.forEach(this::discard);
        members.get().stream().filter(Member::isLive).map(Member::entry).forEach(catalog.disks()::correctGeometry);
    }

    /** Brings the journals of disks that were away up to date. */
    synchronized void catchUp(boolean all) {
        journals.compare();
        if (all) {
            rewriteJournals();
        } else {
            journals.record(null);
        }
    }

    /** Makes a pending title, whose fragments are written to these disks, part of the array. */
    void store(StoredTitle title, Set<Integer> holders, boolean replace, Runnable precondition) {
        sync(holders);
        Optional<StoredTitle> replaced;
        synchronized (this) {
            precondition.run();
            replaced = replaceable(title.name(), replace);
            journals.checkRoom(title);
            claim(holders, journals.fragmentsOf(title));
            catalog.commit(() -> {
                replaced.ifPresent(catalog.titles()::markRemoved);
                catalog.titles().markStored(title);
            });
            journals.record((_, sink) -> {
                replaced.ifPresent(old -> sink.accept(new Entry.TitleRemoved(old.id())));
                sink.accept(new Entry.TitleStored(title));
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

    void remove(String name, Runnable precondition) {
        StoredTitle title;
        synchronized (this) {
            precondition.run();
            title = catalog.titles().require(name);
            catalog.commit(() -> catalog.titles().markRemoved(title));
            journals.record((_, sink) -> sink.accept(new Entry.TitleRemoved(title.id())));
        }
        discard(title);
    }

    private void claim(Set<Integer> holders, Journals.Change fragments) {
        if (!holders.isEmpty()) {
            catalog.commit(() -> {});
            journals.record(fragments, fragments, holders);
        }
    }

    private void discard(StoredTitle title) {
        pins.whenUnread(title, () -> {
            catalog.fragments()
                    .freeAll(title, members.get().stream().map(Member::entry).toList());
            catalog.titles().drop(title);
        });
    }

    private static Stream<FragmentEntry> on(int disk, List<FragmentEntry> entries) {
        return entries.stream().filter(entry -> entry.slot().disk() == disk);
    }
}
