package dev.platter.controller.commit;

import static java.util.Objects.requireNonNull;

import dev.platter.controller.catalog.Catalog;
import dev.platter.controller.catalog.DiskState;
import dev.platter.controller.catalog.JournalEnd;
import dev.platter.controller.content.JournalExtents;
import dev.platter.controller.disks.DiskCall;
import dev.platter.controller.disks.Member;
import dev.platter.controller.journal.Journal;
import dev.platter.controller.store.ArrayFullException;
import dev.platter.devices.ByteRange;
import dev.platter.devices.Parallel;
import dev.platter.devices.PlatterException;
import dev.platter.devices.label.FormatTooNewException;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Keeps one disk's journal up with the catalog, one call at a time. A snapshot is written beside the area in use, so
 * commits go on meanwhile. It belongs to the commit thread.
 */
final class JournalWriter {
    /** A disk that no change waits for gathers commits for this long, and takes them with one flush. */
    private static final long GATHER_NANOS = 1_000_000_000;

    /** What all writers share. */
    record Sources(Catalog catalog, ChangeLog log, JournalRoom room, OpenClaims claims, Runnable wake) {}

    /** Frames that are being written, and that do not count yet. */
    private static final class Draft {
        final JournalCursor cursor;
        JournalEnd end;

        Draft(JournalCursor cursor, JournalEnd end) {
            this.cursor = cursor;
            this.end = end;
        }
    }

    private record Pending(DiskCall<?> call, Runnable onAnswer) {}

    private final Member member;
    private final Sources sources;
    private JournalEnd end;
    private boolean checked;
    private boolean mustReplace;
    private boolean shouldReplace;
    private boolean snapshotsTurn;
    private @Nullable Draft append;
    private @Nullable Draft snapshot;
    private @Nullable Pending pending;
    private @Nullable PlatterException failure;
    private long failures;

    /** How far the last try at a snapshot got before its area ended. */
    private long outgrownBytes;

    private OptionalLong dueNanos = OptionalLong.empty();
    private @Nullable PlatterException refusal;

    JournalWriter(Member member, Sources sources) {
        this.member = member;
        this.sources = sources;
        this.end = sources.catalog().disks().journalEnd(member.number());
    }

    Member member() {
        return member;
    }

    JournalEnd end() {
        return end;
    }

    /** The disk's, as the catalog has them. */
    List<ByteRange> extents() {
        return new JournalExtents(sources.catalog()).of(member.number());
    }

    boolean isChecked() {
        return checked;
    }

    /** Whether the journal durably has this commit. */
    boolean has(long commit) {
        return checked && end.commit() >= commit;
    }

    /** Whether it can go on from where it ends, with no snapshot first. */
    boolean canAppend() {
        return checked && !mustReplace && end.commit() >= sources.log().startsAfterCommit();
    }

    /** Whether it has this commit, and nothing else to write. */
    boolean isSettledAt(long commit) {
        return has(commit) && !mustReplace && !shouldReplace && pending == null;
    }

    /** The log must keep every commit after this one. */
    long needsLogAfter(long logStartsAfter) {
        return Math.min(
                end.commit() >= logStartsAfter ? end.commit() : Long.MAX_VALUE,
                snapshot == null ? Long.MAX_VALUE : snapshot.cursor.afterCommit());
    }

    /** How often it has failed. */
    long failures() {
        return failures;
    }

    PlatterException lastFailure() {
        return requireNonNull(failure);
    }

    /** Why nothing at all may be written to the array, if its journal shows that. */
    Optional<PlatterException> refusal() {
        return Optional.ofNullable(refusal);
    }

    Optional<DiskCall<?>> call() {
        return Optional.ofNullable(pending).map(Pending::call);
    }

    void noteDamaged() {
        mustReplace = true;
    }

    /** Takes in the disk's answer if there is one, and tells whether there was. */
    boolean collect(long nowNanos) {
        Pending answered = pending;
        if (answered == null || !answered.call().result().isDone()) {
            return false;
        }
        pending = null;
        try {
            answered.onAnswer().run();
        } catch (FormatTooNewException e) {
            refusal = e;
        } catch (PlatterException e) {
            noteFailure(e, nowNanos);
        }
        return true;
    }

    /** Starts the comparison with the catalog, which comes before any write. */
    void check(long nowNanos, boolean awaited) {
        if (pending == null && (awaited || isDue(nowNanos))) {
            JournalEnd known = end;
            long errorsBefore = readErrors();
            List<ByteRange> extents = extents();
            await(member.start(device -> new Journal(device, member.entry(), extents).compareWith(known)), standing -> {
                noteStanding(standing);
                // The bad sector would hold up every opening. A snapshot overwrites it, or leaves it behind.
                shouldReplace |= readErrors() > errorsBefore;
            });
        }
    }

    /** Starts the next frame, if one is due. Tells whether that was a full one, which took a while to gather. */
    boolean write(long nowNanos, long lastCommit, boolean awaited) {
        boolean appends = canAppend() && end.commit() < lastCommit;
        boolean snapshots = !canAppend() || shouldReplace;
        if (pending != null || !(appends || snapshots)) {
            return false;
        }
        boolean due = awaited || isDue(nowNanos);
        if (appends && (due || append != null) && !(snapshots && snapshotsTurn)) {
            snapshotsTurn = true;
            return writeFrame(appendDraft(), nowNanos);
        }
        snapshotsTurn = false;
        return snapshots && (due || snapshot != null) && writeFrame(snapshotDraft(), nowNanos);
    }

    private long readErrors() {
        return member.drive().condition().errors().get().readErrors();
    }

    private boolean isDue(long nowNanos) {
        dueNanos = OptionalLong.of(dueNanos.orElse(nowNanos + GATHER_NANOS));
        return nowNanos - dueNanos.getAsLong() >= 0;
    }

    private Draft appendDraft() {
        if (append == null) {
            append = new Draft(cursorAfter(end.commit()), end);
        }
        return append;
    }

    private Draft snapshotDraft() {
        if (snapshot == null || snapshot.cursor.afterCommit() < sources.log().startsAfterCommit()) {
            long afterCommit = sources.claims().beforeOldest(sources.catalog().lastCommit());
            List<ByteRange> extents = sources.room().extentsForSnapshot(member.entry(), outgrownBytes);
            snapshot = new Draft(
                    cursorAfter(afterCommit).withSnapshot(extents), Journal.startOf(1 - end.area(), extents.size()));
        }
        return snapshot;
    }

    private JournalCursor cursorAfter(long commit) {
        return new JournalCursor(sources.catalog(), sources.log(), member.number(), commit);
    }

    private boolean writeFrame(Draft draft, long nowNanos) {
        JournalEnd from = draft.end;
        Journal.Batch batch;
        try {
            // Its many small queries would each take and release the locks.
            batch = sources.catalog().database().transaction(draft.cursor::next);
        } catch (PlatterException e) {
            noteFailure(e, nowNanos);
            throw e;
        }
        List<ByteRange> extents = extents();
        if (Journal.lengthWith(from, batch) <= JournalRoom.areaBytes(member.entry(), from, extents)) {
            await(
                    member.startQueued(device -> new Journal(device, member.entry(), extents).append(from, batch)),
                    to -> {
                        draft.end = to;
                        if (batch.endsCommit()) {
                            noteEnd(to);
                        }
                    });
            return !batch.endsCommit();
        }
        if (draft.equals(append)) {
            append = null;
            mustReplace = true;
        } else if (from.extents()
                < sources.room()
                        .extentsForSnapshot(member.entry(), Journal.lengthWith(from, batch))
                        .size()) {
            outgrownBytes = Journal.lengthWith(from, batch);
            snapshot = null;
        } else {
            noteFailure(
                    new ArrayFullException("The journal of " + member.entry().path() + " is full; remove some titles."),
                    nowNanos);
            shouldReplace = false;
        }
        return true;
    }

    private <T> void await(DiskCall<T> call, Consumer<T> onAnswer) {
        pending = new Pending(call, () -> onAnswer.accept(Parallel.await(call.result())));
        var _ = call.result().whenComplete((_, _) -> sources.wake().run());
    }

    private void noteStanding(Journal.Standing standing) {
        Catalog catalog = sources.catalog();
        if (standing.newestCommit() > catalog.lastCommit()) {
            refusal = new PlatterException("The catalog is older than "
                    + member.entry().path() + ", so writing would destroy newer titles; run 'platter array import'.");
            return;
        }
        JournalEnd found = standing.end().orElse(Journal.startOf(end.area(), 0));
        if (standing.end().isEmpty()) {
            catalog.database().durableTransaction(() -> {
                catalog.disks().setState(member.number(), DiskState.STALE);
                catalog.disks().setJournalEnd(member.number(), found);
                return true;
            });
        } else if (!found.equals(end)) {
            catalog.disks().setJournalEnd(member.number(), found);
        }
        end = found;
        checked = true;
        shouldReplace = sources.room().wantsSnapshot(member.entry(), end);
    }

    private void noteEnd(JournalEnd reached) {
        Catalog catalog = sources.catalog();
        if (reached.area() == end.area()) {
            catalog.disks().setJournalEnd(member.number(), reached);
        } else {
            // The next snapshot overwrites the area that the catalog does not name.
            catalog.database().durableTransaction(() -> {
                catalog.disks().setJournalEnd(member.number(), reached);
                sources.room().shrink(member.entry(), reached.extents());
                return true;
            });
            snapshot = null;
            outgrownBytes = 0;
            mustReplace = false;
        }
        end = reached;
        append = null;
        dueNanos = OptionalLong.empty();
        shouldReplace = snapshot != null || sources.room().wantsSnapshot(member.entry(), end);
    }

    private void noteFailure(PlatterException reason, long nowNanos) {
        failure = reason;
        failures++;
        append = null;
        snapshot = null;
        dueNanos = OptionalLong.of(nowNanos + GATHER_NANOS);
    }
}
