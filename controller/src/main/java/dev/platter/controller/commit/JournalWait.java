package dev.platter.controller.commit;

import dev.platter.controller.loop.Drive;
import dev.platter.devices.PlatterException;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.function.IntPredicate;
import java.util.function.Predicate;

/** A change that waits for some journals. The commit thread looks at it whenever one of them has moved on. */
abstract sealed class JournalWait {
    /** The disks that are to write now, and those of them that are to do so although they are out of planning. */
    record Demand(BitSet awaited, BitSet forced) {}

    private final CompletableFuture<Map<Integer, PlatterException>> result = new CompletableFuture<>();
    private final Map<JournalWriter, Long> earlierFailures = new HashMap<>();

    /** The disks that it gave up, by number. */
    final CompletableFuture<Map<Integer, PlatterException>> result() {
        return result;
    }

    /** Ends the wait, or else adds the disks that it needs to the demand. */
    abstract void review(List<JournalWriter> writers, Demand demand);

    /** Why the disk is no longer waited for, if it is not. */
    final Optional<PlatterException> reasonToGiveUp(JournalWriter writer, boolean patient) {
        if (writer.failures() > earlierFailures.computeIfAbsent(writer, JournalWriter::failures)) {
            return Optional.of(writer.lastFailure());
        }
        Drive drive = writer.member().drive();
        // A disk that takes no writes can still be compared with the catalog.
        boolean canProceed = drive.condition().takesWrites() || !writer.isChecked();
        return canProceed && (drive.isLive() || (patient && drive.isWorthTrying()))
                ? Optional.empty()
                : Optional.of(writer.member().whyOut());
    }

    /** Waits for each of some disks. */
    static final class ForEach extends JournalWait {
        private final IntPredicate disks;
        private final Predicate<JournalWriter> goal;
        private final boolean patient;
        private final Map<Integer, PlatterException> givenUp = new TreeMap<>();

        /** A patient wait includes stalled disks, until they count as hung. */
        ForEach(IntPredicate disks, Predicate<JournalWriter> goal, boolean patient) {
            this.disks = disks;
            this.goal = goal;
            this.patient = patient;
        }

        @Override
        void review(List<JournalWriter> writers, Demand demand) {
            boolean open = false;
            for (JournalWriter writer : writers) {
                int disk = writer.member().number();
                if (disks.test(disk) && !givenUp.containsKey(disk) && !goal.test(writer)) {
                    Optional<PlatterException> reason = reasonToGiveUp(writer, patient);
                    reason.ifPresentOrElse(found -> givenUp.put(disk, found), () -> {
                        demand.awaited().set(disk);
                        demand.forced().set(disk, patient || demand.forced().get(disk));
                    });
                    open |= reason.isEmpty();
                }
            }
            if (!open) {
                result().complete(givenUp);
            }
        }
    }

    /** Waits until so many journals have a commit, or all that work if those are fewer. */
    static final class ForWitnesses extends JournalWait {
        private final long commit;
        private final int wanted;
        private final Set<Integer> preferred;
        private final int leastWitnesses;

        /** Disks may drop out meanwhile, but if most do, the few that are left prove nothing. */
        ForWitnesses(long commit, int wanted, int workingDisks, Set<Integer> preferred) {
            this.commit = commit;
            this.wanted = wanted;
            this.preferred = preferred;
            this.leastWitnesses = Math.max(1, Math.ceilDiv(workingDisks, 2));
        }

        @Override
        void review(List<JournalWriter> writers, Demand demand) {
            long working = writers.stream()
                    .filter(writer -> writer.member().isWritable() || writer.has(commit))
                    .count();
            long missing = Math.min(wanted, Math.max(leastWitnesses, working))
                    - writers.stream().filter(writer -> writer.has(commit)).count();
            List<JournalWriter> behind =
                    writers.stream().filter(writer -> !writer.has(commit)).toList();
            List<JournalWriter> candidates = behind.stream()
                    .filter(writer -> reasonToGiveUp(writer, true).isEmpty())
                    .sorted(Comparator.comparing(
                                    (JournalWriter writer) -> !writer.member().isWritable())
                            .thenComparing(writer -> !writer.canAppend())
                            .thenComparing(writer ->
                                    !preferred.contains(writer.member().number())))
                    .toList();
            if (missing <= 0) {
                result().complete(Map.of());
            } else if (candidates.size() < missing) {
                result().completeExceptionally(behind.stream()
                        .sorted(Comparator.comparing(
                                writer -> writer.member().absence().isPresent()))
                        .flatMap(writer -> reasonToGiveUp(writer, true).stream())
                        .findFirst()
                        .orElseThrow());
            } else {
                for (JournalWriter writer : candidates.subList(0, (int) missing)) {
                    demand.awaited().set(writer.member().number());
                    demand.forced().set(writer.member().number());
                }
            }
        }
    }
}
