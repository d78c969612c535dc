package dev.platter.controller.commit;

import dev.platter.api.Target;
import dev.platter.controller.catalog.Catalog;
import dev.platter.controller.coding.Slot;
import dev.platter.controller.coding.StoredBlock;
import dev.platter.controller.content.BlockChange;
import dev.platter.controller.content.FragmentEntry;
import dev.platter.controller.content.FragmentTable;
import dev.platter.controller.content.HeldSlots;
import dev.platter.controller.namespace.TitleTable;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;

/**
 * A batch of fragments on their way to new slots, of any titles. The slots are taken, written, claimed, and then given
 * to their blocks. Closing it gives up those that did not get so far. One thread uses it.
 */
public final class Move implements AutoCloseable {
    private final CommitParts parts;
    private final OpenClaims.Claim claim;
    private final Map<Slot, HeldSlots.Filling> filling = new LinkedHashMap<>();
    private final Set<Integer> vacatedDisks = new TreeSet<>();
    private long lastCommit;

    Move(CommitParts parts) {
        this.parts = parts;
        this.claim = parts.claims().open();
    }

    /** After a crash. */
    static void giveUpUnfinished(CommitParts parts) {
        try (Move move = new Move(parts)) {
            parts.thread()
                    .lazily(catalog -> parts.membership().members().stream()
                            .flatMap(member -> new HeldSlots(catalog).filling(member.number()).stream())
                            .toList())
                    .forEach(each -> move.filling.put(each.entry().slot(), each));
        }
    }

    /** Takes the free slot nearest to the target, if that disk has one. */
    public Optional<Slot> take(StoredBlock block, int fragment, int slotBytes, Target target) {
        Optional<HeldSlots.Filling> taken = parts.thread()
                .lazily(catalog -> new HeldSlots(catalog)
                        .take(block, fragment, slotBytes, parts.disk(target.disk()), target.position()));
        taken.ifPresent(each -> filling.put(each.entry().slot(), each));
        return taken.map(each -> each.entry().slot());
    }

    /** Makes written fragments durable, and has their journals claim them. Returns the disks on which that failed. */
    public Set<Integer> claim(List<FragmentEntry> written) {
        // These titles exist, so a claim must not reach the disk before its bytes have.
        Set<Integer> failed = new TreeSet<>(parts.membership().flush(disksOf(written)));
        List<FragmentEntry> durable = written.stream()
                .filter(entry -> !failed.contains(entry.slot().disk()))
                .toList();
        if (!durable.isEmpty()) {
            long commit = parts.thread().durably(_ -> {
                parts.room()
                        .requireForMoves(disksOf(durable).stream()
                                .map(parts.membership().members()::get)
                                .toList());
                long number = parts.log().begin();
                claim.madeIn(number);
                durable.forEach(entry -> parts.log().addClaim(number, entry));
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
            parts.blockMaps().forget(change.after().title(), change.after().index());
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
        new FragmentTable(catalog).replace(change.after());
        change.gained().forEach(entry -> held.handOver(entry.slot()));
        for (FragmentEntry entry : change.lost()) {
            held.vacate(entry, change.slotBytes(), commit);
            parts.log().addDrop(commit, entry);
        }
        change.recounted().forEach(entry -> parts.log().addClaim(commit, entry));
    }

    /** A journal has one claim for a fragment, so one on the same disk must be made again. */
    private void withdraw(Catalog catalog, long commit, HeldSlots.Filling unused) {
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
