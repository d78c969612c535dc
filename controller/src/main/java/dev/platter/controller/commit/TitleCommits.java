package dev.platter.controller.commit;

import dev.platter.api.Target;
import dev.platter.controller.catalog.Catalog;
import dev.platter.controller.coding.Slot;
import dev.platter.controller.coding.StoredBlock;
import dev.platter.controller.content.Content;
import dev.platter.controller.content.FragmentEntry;
import dev.platter.controller.content.FragmentTable;
import dev.platter.controller.content.UnnamedContent;
import dev.platter.controller.journal.Entry;
import dev.platter.controller.namespace.StoredTitle;
import dev.platter.controller.namespace.TitleTable;
import dev.platter.controller.store.NoSuchTitleException;
import dev.platter.devices.Parallel;
import dev.platter.devices.PlatterException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;

/** Storing, revising and removing titles. Each call waits on its caller's thread. */
public final class TitleCommits {
    /** Runs on the commit thread, with no other change in between, and throws to refuse. It must be quick. */
    public interface Precondition {
        /** The title that has the name now. */
        void check(Optional<StoredTitle> current);
    }

    /** A disk has no free slot of the length that is wanted. */
    public static final class NoSlotException extends RuntimeException {
        private final int disk;

        NoSlotException(int disk) {
            this.disk = disk;
        }

        public int disk() {
            return disk;
        }
    }

    private record Naming(long commit, Optional<StoredTitle> displaced) {}

    private final CommitParts parts;

    TitleCommits(CommitParts parts) {
        this.parts = parts;
    }

    public long nextContentId() {
        return parts.thread().lazily(Catalog::nextContentId);
    }

    /** Gives a block of unnamed content the free slots nearest to the targets, or none of them. */
    public StoredBlock takeSlots(Content content, StoredBlock block, List<Target> targets) {
        return parts.thread().lazily(catalog -> {
            new UnnamedContent(catalog).add(content);
            FragmentTable fragments = new FragmentTable(catalog);
            List<Slot> slots = new ArrayList<>();
            for (Target target : targets) {
                slots.add(fragments
                        .place(
                                block,
                                slots.size(),
                                content.slotBytes(catalog.blockBytes()),
                                parts.disk(target.disk()),
                                target.position())
                        .orElseThrow(() -> new NoSlotException(target.disk())));
            }
            return block.withSlots(slots);
        });
    }

    /** Gives them back, before the content has been offered to {@link #store}. */
    public void freeSlots(Content content, StoredBlock block) {
        parts.thread()
                .runLazily(catalog -> block.slots()
                        .forEach(slot -> new FragmentTable(catalog)
                                .free(
                                        FragmentEntry.of(block, slot),
                                        content.slotBytes(catalog.blockBytes()),
                                        parts.disk(slot.disk()))));
    }

    /** Frees unnamed content. Content that has been given a name after all is left alone. */
    public void discard(Content content) {
        Parallel.await(parts.reclaimer().discard(content.id(), -1));
    }

    /**
     * Gives written content its name, in place of any title that has it.
     *
     * @param holders the disks that its fragments are on
     * @param patient whether a stalled one is waited for
     * @return the holders that did not confirm their fragments. If there are any, nothing has been named
     */
    public Map<Integer, PlatterException> store(
            StoredTitle title, Set<Integer> holders, boolean patient, Precondition precondition) {
        try (OpenClaims.Claim claim = parts.claims().open()) {
            if (!holders.isEmpty()) {
                long commit = parts.thread().durably(catalog -> {
                    check(catalog, title, precondition);
                    long number = parts.log().begin();
                    claim.madeIn(number);
                    parts.log().addClaimsOf(number, title.id());
                    return number;
                });
                Map<Integer, PlatterException> failed = parts.journals().awaitCommit(commit, holders, patient);
                if (!failed.isEmpty()) {
                    return failed;
                }
            }
            acknowledge(parts.thread().durably(catalog -> name(catalog, title, precondition)), holders);
            return Map.of();
        }
    }

    public void remove(String name, Precondition precondition) {
        Naming naming = parts.thread().durably(catalog -> {
            Optional<StoredTitle> current = new TitleTable(catalog).find(name);
            precondition.check(current);
            long commit = parts.log().begin();
            takeName(catalog, commit, current.orElseThrow(() -> new NoSuchTitleException(name)));
            return new Naming(commit, current);
        });
        acknowledge(naming, Set.of());
    }

    /** Changes the demand and the layout of those of the titles that are still stored. A layout must admit every block. */
    public void revise(List<StoredTitle> titles) {
        if (titles.isEmpty()) {
            return;
        }
        long commit = parts.thread().durably(catalog -> {
            TitleTable table = new TitleTable(catalog);
            long number = parts.log().begin();
            for (StoredTitle title : titles) {
                if (table.findById(title.id()).isPresent()) {
                    table.revise(title);
                    parts.log().addForAll(number, new Entry.TitleStored(title));
                }
            }
            return number;
        });
        parts.journals().awaitWitnesses(commit, Set.of());
    }

    private Optional<StoredTitle> check(Catalog catalog, StoredTitle title, Precondition precondition) {
        Optional<StoredTitle> current = new TitleTable(catalog).find(title.name());
        precondition.check(current);
        parts.room().requireFor(title, parts.membership().members());
        return current;
    }

    private Naming name(Catalog catalog, StoredTitle title, Precondition precondition) {
        Optional<StoredTitle> replaced = check(catalog, title, precondition);
        long commit = parts.log().begin();
        replaced.ifPresent(old -> takeName(catalog, commit, old));
        new UnnamedContent(catalog).remove(title.id());
        new TitleTable(catalog).add(title);
        parts.log().addForAll(commit, new Entry.TitleStored(title));
        return new Naming(commit, replaced);
    }

    private void takeName(Catalog catalog, long commit, StoredTitle title) {
        new TitleTable(catalog).remove(title);
        new UnnamedContent(catalog).add(title.content());
        parts.log().addForAll(commit, new Entry.TitleRemoved(title.id()));
    }

    /** What lost its name is handed over first, so that it is freed later even if the journals fail now. */
    private void acknowledge(Naming naming, Set<Integer> preferredWitnesses) {
        Optional<CompletableFuture<Boolean>> freed =
                naming.displaced().map(old -> parts.reclaimer().discard(old.id(), naming.commit()));
        parts.journals().awaitWitnesses(naming.commit(), preferredWitnesses);
        freed.ifPresent(Parallel::await);
    }
}
