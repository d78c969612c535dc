package dev.platter.controller.commit;

import static java.util.Objects.requireNonNull;

import dev.platter.controller.catalog.Catalog;
import dev.platter.controller.catalog.Database;
import dev.platter.controller.catalog.DiskEntry;
import dev.platter.controller.content.HeldSlots;
import dev.platter.controller.content.Pins;
import dev.platter.controller.content.UnnamedContent;
import dev.platter.controller.disks.Member;
import dev.platter.devices.Parallel;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * Frees slots once nothing can point to them any more, a few at a time between other changes. Removed content waits
 * for its removal to be witnessed, and then for its readers. A vacated slot waits for its own disk's journal.
 */
final class Reclaimer implements CommitThread.Duty {
    private static final int STEPS_AT_A_TIME = 1024;

    private record Discard(long contentId, long afterCommit, CompletableFuture<Boolean> done) {}

    private record JournalReach(DiskEntry disk, long commit) {}

    private final CommitThread thread;
    private final Catalog catalog;
    private final Supplier<List<Member>> members;
    private final Pins pins;
    private final List<Discard> unwitnessed = new ArrayList<>();
    private final Deque<Discard> ready = new ArrayDeque<>();
    private final NavigableMap<Integer, JournalReach> reaches = new TreeMap<>();
    private final List<CompletableFuture<Boolean>> awaitingSlots = new ArrayList<>();
    private long witnessedCommit = -1;

    Reclaimer(CommitThread thread, Catalog catalog, Supplier<List<Member>> members, Pins pins) {
        this.thread = thread;
        this.catalog = catalog;
        this.members = members;
        this.pins = pins;
    }

    /**
     * From any thread: frees unnamed content once this commit is witnessed, or at once for -1. The result comes when it
     * is free, or is left to its last reader.
     */
    CompletableFuture<?> discard(List<Long> contentIds, long afterCommit) {
        if (contentIds.isEmpty()) {
            return CompletableFuture.completedFuture(true);
        }
        List<Discard> discards = contentIds.stream()
                .map(id -> new Discard(id, afterCommit, new CompletableFuture<>()))
                .toList();
        return thread.call(() -> unwitnessed.addAll(discards))
                .thenCompose(_ -> CompletableFuture.allOf(
                        discards.stream().map(Discard::done).toArray(CompletableFuture<?>[]::new)))
                .thenApply(_ -> true);
    }

    /** From any thread: returns once the slots that the journals have let go of are free. */
    void awaitVacatedSlots() {
        CompletableFuture<Boolean> freed = new CompletableFuture<>();
        Parallel.await(thread.call(() -> awaitingSlots.add(freed)).thenCompose(_ -> freed));
    }

    void noteWitnessed(long commit) {
        witnessedCommit = Math.max(witnessedCommit, commit);
    }

    void noteJournal(DiskEntry disk, long commit) {
        reaches.put(disk.number(), new JournalReach(disk, commit));
    }

    @Override
    public long work() {
        unwitnessed.removeIf(discard -> discard.afterCommit() <= witnessedCommit && offer(discard));
        Database database = catalog.database();
        if (!reaches.isEmpty()) {
            JournalReach reach = requireNonNull(reaches.firstEntry()).getValue();
            if (database.transaction(() -> new HeldSlots(catalog).freeSome(reach.disk(), reach.commit()))) {
                reaches.pollFirstEntry();
            }
        }
        if (reaches.isEmpty()) {
            awaitingSlots.forEach(freed -> freed.complete(true));
            awaitingSlots.clear();
        }
        if (!ready.isEmpty()) {
            List<Discard> done = database.transaction(this::freeSomeContent);
            done.forEach(discard -> {
                ready.remove(discard);
                discard.done().complete(true);
            });
        }
        return ready.isEmpty() && reaches.isEmpty() ? CommitThread.IDLE : 0;
    }

    /** The work stays, and is tried again. */
    @Override
    public void fail(RuntimeException reason) {
        Stream.concat(Stream.concat(unwitnessed.stream(), ready.stream()).map(Discard::done), awaitingSlots.stream())
                .forEach(result -> result.completeExceptionally(reason));
        awaitingSlots.clear();
    }

    /** Returns those that are gone. Contents take turns, so that a small one does not wait for a large one. */
    private List<Discard> freeSomeContent() {
        UnnamedContent unnamed = new UnnamedContent(catalog);
        List<Discard> done = new ArrayList<>();
        int steps = 0;
        for (Discard discard : ready) {
            int freed;
            do {
                freed = unnamed.freeSome(
                        discard.contentId(), disk -> members.get().get(disk).entry());
                steps += 1 + freed;
            } while (freed > 0 && steps < STEPS_AT_A_TIME);
            if (freed > 0) {
                ready.remove(discard);
                ready.addLast(discard);
                break;
            }
            done.add(discard);
            if (steps >= STEPS_AT_A_TIME) {
                break;
            }
        }
        return done;
    }

    private boolean offer(Discard discard) {
        if (pins.postpone(discard.contentId(), () -> thread.post(() -> ready.add(discard)))) {
            discard.done().complete(true);
        } else {
            ready.add(discard);
        }
        return true;
    }
}
