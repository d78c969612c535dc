package dev.platter.controller.commit;

import static java.util.Objects.requireNonNull;

import dev.platter.controller.catalog.DiskState;
import dev.platter.controller.disks.Deadlines;
import dev.platter.controller.disks.DiskCall;
import dev.platter.controller.disks.Member;
import dev.platter.controller.loop.Drive;
import dev.platter.controller.namespace.TitleTable;
import dev.platter.devices.Clock;
import dev.platter.devices.Parallel;
import dev.platter.devices.PlatterException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;

/**
 * Keeps all journals up with the catalog, and holds their disks to their deadlines. The methods that wait are for other
 * threads; all else belongs to the commit thread.
 */
final class Journals implements CommitThread.Duty {
    /** A change that only one disk has recorded would be lost with that disk and the catalog. */
    private static final int LEAST_WITNESSES = 2;
    /** A disk that stays away for more than this gets a snapshot when it returns. */
    private static final long MAX_LOG_ROWS = 200_000;

    private final CommitThread thread;
    private final Clock clock;
    private final Supplier<List<Member>> members;
    private final JournalWriter.Sources sources;
    private final Reclaimer reclaimer;
    private final Deadlines deadlines;
    private final List<JournalWriter> writers = new ArrayList<>();
    private final List<JournalWait> waits = new ArrayList<>();
    /** It never falls, since the removal of the best-protected title must last as well as that title did. */
    private int mostSpare;

    private boolean mayWrite;
    private boolean mayTrim;

    Journals(
            CommitThread thread,
            Clock clock,
            Supplier<List<Member>> members,
            JournalWriter.Sources sources,
            Reclaimer reclaimer) {
        this.thread = thread;
        this.clock = clock;
        this.members = members;
        this.sources = sources;
        this.reclaimer = reclaimer;
        this.deadlines = new Deadlines(clock.nowNanos());
    }

    /** Returns the disks that failed, or were too late. */
    Map<Integer, PlatterException> awaitCommit(long commit, Set<Integer> disks, boolean patient) {
        return await(() -> new JournalWait.ForEach(disks::contains, writer -> writer.has(commit), patient));
    }

    /**
     * Returns once enough disks have the commit that it outlives the catalog, and as many disks as any title does. The
     * others follow in the background.
     */
    void awaitWitnesses(long commit, Set<Integer> preferred) {
        await(() -> {
            noteSpare();
            JournalWait wait = new JournalWait.ForWitnesses(
                    commit, Math.max(LEAST_WITNESSES, mostSpare + 1), writableCount(), preferred);
            var _ = wait.result().thenRun(() -> reclaimer.noteWitnessed(commit));
            return wait;
        });
    }

    /** Waits until the goal holds for every disk that works. */
    void awaitAll(Predicate<JournalWriter> goal) {
        await(() -> new JournalWait.ForEach(_ -> true, goal, false));
    }

    /** Until then journals are only compared, since one of them may show that the catalog is outdated. */
    void allowWriting() {
        thread.post(() -> {
            mayWrite = true;
            noteSpare();
        });
    }

    /** Asks something of one disk's writer. */
    <T> T ask(int disk, Function<JournalWriter, T> question) {
        return Parallel.await(thread.call(() -> {
            followMembers();
            return question.apply(writers.get(disk));
        }));
    }

    @Override
    public long work() {
        long nowNanos = clock.nowNanos();
        followMembers();
        for (JournalWriter writer : writers) {
            if (writer.collect(nowNanos) && writer.isChecked()) {
                reclaimer.noteJournal(writer.member().entry(), writer.end().commit());
                mayTrim = true;
            }
            if (writer.refusal().isPresent()) {
                thread.stop(writer.refusal().get());
                return 0;
            }
        }
        holdToDeadlines(nowNanos);
        JournalWait.Demand demand = new JournalWait.Demand(new BitSet(), new BitSet());
        waits.forEach(wait -> wait.review(writers, demand));
        waits.removeIf(wait -> wait.result().isDone());
        long lastCommit = sources.catalog().lastCommit();
        List<JournalWriter> unsettled = writers.stream()
                .filter(writer ->
                        writer.member().drive().health() != Drive.Health.MISSING && !writer.isSettledAt(lastCommit))
                .toList();
        if (unsettled.stream().anyMatch(writer -> proceed(writer, demand, lastCommit, nowNanos))
                || (mayTrim && trimLog(lastCommit))) {
            return 0;
        }
        return unsettled.isEmpty() && waits.isEmpty() ? CommitThread.IDLE : Deadlines.WATCH_NANOS;
    }

    @Override
    public void fail(RuntimeException reason) {
        waits.forEach(wait -> wait.result().completeExceptionally(reason));
        waits.clear();
    }

    private Map<Integer, PlatterException> await(Supplier<JournalWait> begin) {
        return Parallel.await(thread.call(() -> {
                    waits.add(begin.get());
                    return waits.getLast();
                })
                .thenCompose(JournalWait::result));
    }

    /** Tells whether it took a while, so that waiting changes should go next. */
    private boolean proceed(JournalWriter writer, JournalWait.Demand demand, long lastCommit, long nowNanos) {
        Member member = writer.member();
        boolean awaited = demand.awaited().get(member.number());
        if (!member.isLive() && !demand.forced().get(member.number())) {
            member.drive().probeIfDue();
            return false;
        }
        if (!writer.isChecked()) {
            writer.check(nowNanos, awaited);
            return false;
        }
        if (!member.drive().condition().takesWrites()) {
            member.drive().probeIfDue();
            return false;
        }
        return mayWrite && writer.write(nowNanos, lastCommit, awaited);
    }

    private void holdToDeadlines(long nowNanos) {
        Map<DiskCall<?>, Member> working = new LinkedHashMap<>();
        for (JournalWriter writer : writers) {
            writer.call().ifPresent(call -> {
                if (writer.member().isLive()) {
                    working.put(call, writer.member());
                } else if (call.silentNanos(nowNanos) > Drive.HUNG_NANOS) {
                    writer.member().drive().condition().noteHung();
                }
            });
        }
        deadlines
                .overdue(List.copyOf(working.keySet()), writableCount(), nowNanos)
                .forEach(call -> requireNonNull(working.get(call)).noteLate());
    }

    /** Tells whether there is more to trim. */
    private boolean trimLog(long lastCommit) {
        ChangeLog log = sources.log();
        long startsAfter = log.startsAfterCommit();
        boolean tooLong = log.rowCount() > MAX_LOG_ROWS;
        List<DiskState> states = sources.catalog().disks().states();
        long upTo = writers.stream()
                .filter(writer -> writer.member().isWritable()
                        || !(tooLong || states.get(writer.member().number()) == DiskState.RETIRED))
                .mapToLong(writer -> writer.needsLogAfter(startsAfter))
                .reduce(sources.claims().beforeOldest(lastCommit), Math::min);
        mayTrim = !sources.catalog().database().transaction(() -> log.forgetSomeUpTo(upTo));
        return mayTrim;
    }

    private void noteSpare() {
        mostSpare = Math.max(mostSpare, new TitleTable(sources.catalog()).mostSpareFragments());
    }

    private int writableCount() {
        return (int) members.get().stream().filter(Member::isWritable).count();
    }

    private void followMembers() {
        for (Member member : members.get()) {
            if (member.number() == writers.size()) {
                writers.add(new JournalWriter(member, sources));
            } else if (!writers.get(member.number()).member().equals(member)) {
                writers.set(member.number(), new JournalWriter(member, sources));
            }
        }
    }
}
