package dev.platter.controller.array;

import dev.platter.controller.catalog.Catalog;
import dev.platter.controller.catalog.StoredTitle;
import dev.platter.controller.journal.Entry;
import dev.platter.devices.Parallel;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;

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

    /** Makes written fragments the title's own, in place of those that they copy or restore. */
    public void move(StoredTitle title, StoredTitle standIn, List<FragmentMove> moves) {
        Set<Integer> gainers = moves.stream().map(move -> move.to().disk()).collect(Collectors.toSet());
        sync(gainers);
        synchronized (this) {
            journals.checkRoom(title);
            try {
                claim(
                        gainers,
                        (disk, sink) -> moves.stream()
                                .filter(move -> move.to().disk() == disk)
                                .forEach(move -> sink.accept(new Entry.FragmentStored(move.entryAt(move.to())))));
                catalog.commit(() -> moves.forEach(move -> catalog.fragments()
                        .exchange(
                                move.entryAt(move.to()), move.from().orElse(null), standIn.id(), move.standInBlock())));
            } catch (RuntimeException e) {
                // Claims that came to nothing must go before their slots are freed.
                rewriteJournals();
                throw e;
            }
            moves.forEach(move -> catalog.blockMaps().forget(title, move.block().index()));
            journals.record((disk, sink) -> moves.forEach(move -> move.from()
                    .filter(slot -> slot.disk() == disk)
                    .ifPresent(slot -> sink.accept(new Entry.FragmentDropped(move.entryAt(slot))))));
        }
    }

    /** Gives every journal a fresh snapshot, which also mends any damage in it. */
    public synchronized void rewriteJournals() {
        catalog.commit(() -> {});
        journals.record(null);
    }

    /** Frees the slots of a pending title, unless its commit got as far as the catalog. */
    public void abandon(StoredTitle title) {
        if (catalog.titles()
                .find(title.name())
                .filter(stored -> stored.id() == title.id())
                .isEmpty()) {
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
    void store(StoredTitle title, Set<Integer> holders, boolean replace) {
        sync(holders);
        Optional<StoredTitle> replaced;
        synchronized (this) {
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

    void remove(String name) {
        StoredTitle title;
        synchronized (this) {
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
}
