package dev.platter.controller.commit;

import dev.platter.api.Target;
import dev.platter.controller.catalog.Catalog;
import dev.platter.controller.coding.Slot;
import dev.platter.controller.coding.StoredBlock;
import dev.platter.controller.content.BlockChange;
import dev.platter.controller.content.FragmentEntry;
import dev.platter.controller.content.FragmentTable;
import dev.platter.controller.content.HeldSlots;
import dev.platter.controller.content.TakenSlot;
import dev.platter.controller.journal.Entry;
import dev.platter.controller.journal.EntryCodec;
import dev.platter.controller.namespace.TitleTable;
import dev.platter.devices.label.Format;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A batch of fragments on their way to new slots, of any titles. The slots are taken, written, claimed, and then given
 * to their blocks. Closing it gives up those that did not get so far. One thread uses it.
 */
public final class Move implements AutoCloseable {
    private final CommitParts parts;
    private final OpenClaims.Claim claim;
    private final Map<Slot, TakenSlot> filling = new LinkedHashMap<>();
    private final Set<Integer> vacatedDisks = new TreeSet<>();
    private final long startNanos;
    private long lastCommit;

    Move(CommitParts parts, long startNanos) {
        this.parts = parts;
        this.startNanos = startNanos;
        this.claim = parts.claims().open();
    }

    /** After a crash. */
    static void giveUpUnfinished(CommitParts parts) {
        try (Move move = new Move(parts, 0)) {
            parts.thread()
                    .lazily(catalog -> parts.membership().members().stream()
                            .flatMap(member -> new HeldSlots(catalog).filling(member.number()).stream())
                            .toList())
                    .forEach(each -> move.filling.put(each.entry().slot(), each));
        }
    }

    /** Takes the free slot nearest to the target, if that disk has one. */
    public Optional<Slot> take(StoredBlock block, int fragment, Target target) {
        Optional<TakenSlot> taken = parts.thread()
                .lazily(catalog ->
                        new HeldSlots(catalog).take(block, fragment, parts.disk(target.disk()), target.position()));
        taken.ifPresent(each -> filling.put(each.entry().slot(), each));
        return taken.map(each -> each.entry().slot());
    }

    /** Makes written fragments durable, and has their journals claim them. Returns the disks on which that failed. */
    public Set<Integer> claim(List<FragmentEntry> written) {
        // These titles exist, so a claim must not reach the disk before its bytes have.
        Set<Integer> failed = new TreeSet<>(parts.membership().flush(disksOf(written), startNanos));
        List<FragmentEntry> durable = written.stream()
                .filter(entry -> !failed.contains(entry.slot().disk()))
                .toList();
        if (!durable.isEmpty()) {
            long commit = parts.thread().durably(catalog -> {
                parts.room().require(parts.members(disksOf(durable)), "more fragments");
                long number = parts.log().begin();
                claim.madeIn(number);
                durable.forEach(entry -> parts.log().addClaim(number, entry));
                nameOnNewDisks(catalog, number, durable);
                return number;
            });
            failed.addAll(parts.journals()
                    .awaitCommit(commit, disksOf(durable), false)
                    .keySet());
        }
        return failed;
    }

    /** Gives the blocks their claimed slots, and vacates those that they lose. */
    public void commit(List<BlockChange> changes) {
        if (changes.isEmpty()) {
            return;
        }
        lastCommit = parts.thread().durably(catalog -> {
            long commit = parts.log().begin();
            changes.forEach(change -> apply(catalog, commit, change));
            return commit;
        });
        for (BlockChange change : changes) {
            parts.blockMaps().forget(change.content(), change.after().index());
            change.gained().forEach(entry -> filling.remove(entry.slot()));
            vacatedDisks.addAll(disksOf(change.lost()));
        }
    }

    /** Returns once the vacated slots of working disks are free. */
    @Override
    public void close() {
        try (claim) {
            if (!filling.isEmpty()) {
                lastCommit = parts.thread().durably(catalog -> {
                    long commit = parts.log().begin();
                    filling.values().forEach(unused -> withdraw(catalog, commit, unused));
                    return commit;
                });
                filling.keySet().forEach(slot -> vacatedDisks.add(slot.disk()));
            }
        }
        if (!vacatedDisks.isEmpty()) {
            parts.journals().awaitCommit(lastCommit, vacatedDisks, false);
            parts.reclaimer().awaitVacatedSlots();
        }
    }

    private void apply(Catalog catalog, long commit, BlockChange change) {
        HeldSlots held = new HeldSlots(catalog);
        countName(catalog, change, -1);
        new FragmentTable(catalog).replace(change.after());
        countName(catalog, change, +1);
        change.gained().forEach(entry -> held.handOver(entry.slot()));
        for (FragmentEntry entry : change.lost()) {
            held.vacate(entry, catalog.slotBytes(change.after()), commit);
            parts.log().addDrop(commit, entry);
        }
        change.recounted().forEach(entry -> parts.log().addClaim(commit, entry));
    }

    /** In format 2, a journal that claims a fragment names its title. */
    private void nameOnNewDisks(Catalog catalog, long commit, List<FragmentEntry> claimed) {
        if (catalog.format() == Format.ONE) {
            return;
        }
        Map<Long, List<FragmentEntry>> byTitle = claimed.stream()
                .collect(Collectors.groupingBy(FragmentEntry::title, TreeMap::new, Collectors.toList()));
        byTitle.forEach((id, entries) -> new TitleTable(catalog)
                .findById(id)
                .ifPresent(title -> disksOf(entries)
                        .forEach(disk -> parts.log().addFor(commit, disk, new Entry.TitleStored(title)))));
    }

    /** Counts the title's name in or out on those disks of the change that hold any of it. */
    private static void countName(Catalog catalog, BlockChange change, int sign) {
        if (catalog.format() == Format.ONE) {
            return;
        }
        FragmentTable fragments = new FragmentTable(catalog);
        new TitleTable(catalog)
                .findById(change.content().id())
                .ifPresent(title ->
                        disksOf(Stream.concat(change.gained().stream(), change.lost().stream())
                                        .toList())
                                .stream()
                                .filter(disk -> fragments.holds(disk, title.id()))
                                .forEach(disk -> catalog.disks()
                                        .countListed(
                                                disk, (long) sign * new EntryCodec(catalog.format()).bytesOf(title))));
    }

    /** A journal has one claim for a fragment, so one on the same disk must be made again. */
    private void withdraw(Catalog catalog, long commit, TakenSlot unused) {
        FragmentEntry entry = unused.entry();
        new HeldSlots(catalog).vacate(entry, unused.slotBytes(), commit);
        parts.log().addDrop(commit, entry);
        if (new TitleTable(catalog).findById(entry.title()).isPresent()) {
            new FragmentTable(catalog)
                    .of(entry.title(), entry.block()).stream()
                            .filter(kept -> kept.slot().disk() == entry.slot().disk())
                            .forEach(kept -> parts.log().addClaim(commit, kept));
        }
    }

    private static Set<Integer> disksOf(List<FragmentEntry> entries) {
        return entries.stream().map(entry -> entry.slot().disk()).collect(Collectors.toCollection(TreeSet::new));
    }
}
