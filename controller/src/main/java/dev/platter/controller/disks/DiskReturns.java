package dev.platter.controller.disks;

import dev.platter.controller.catalog.DiskState;
import dev.platter.controller.loop.Drive;
import dev.platter.devices.PlatterException;
import dev.platter.devices.io.Access;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Looks for the members of an open array that are missing or have failed, and tries to claim those that could only be
 * read. Each try has a thread of its own, so a device that hangs holds up nothing. One thread uses it.
 */
final class DiskReturns {
    private static final Logger LOG = LoggerFactory.getLogger(DiskReturns.class);
    private static final long FIRST_PAUSE_NANOS = 1_000_000_000L;
    private static final int MOST_DOUBLINGS = 3;

    /** A device that stays a stranger is left alone after this, so that it can sleep. */
    private static final int TRIES_ELSEWHERE = 5;

    /** The tries at one place. A result is a disk of this array, claimed if that could be done. */
    private static final class Tries {
        int count;
        long dueNanos;

        @Nullable
        CompletableFuture<LabelledDisk> pending;
    }

    private final Member.Setting setting;
    private final Map<OpenDisk.Place, Tries> tries = new LinkedHashMap<>();

    DiskReturns(Member.Setting setting) {
        this.setting = setting;
    }

    /** Starts the tries that are due, and returns the members that have turned up since the last call, to replace their old selves. */
    List<Member> poll(List<Member> members) {
        List<DiskState> states = setting.catalog().disks().states();
        List<Member> sought = members.stream()
                .filter(member -> DiskSearch.isWanted(states.get(member.number())) && isSought(member))
                .toList();
        Map<Integer, Member> returned = new TreeMap<>();
        tries.values().forEach(each -> collect(each, sought, returned));
        Set<OpenDisk.Place> current = new HashSet<>();
        for (Member member : sought) {
            for (OpenDisk.Place place :
                    returned.containsKey(member.number()) ? List.<OpenDisk.Place>of() : placesOf(member, members)) {
                current.add(place);
                tryIfDue(member, place, sought);
            }
        }
        tries.entrySet().removeIf(each -> each.getValue().pending == null && !current.contains(each.getKey()));
        return List.copyOf(returned.values());
    }

    void close() {
        tries.values().forEach(each -> Optional.ofNullable(each.pending).ifPresent(LabelledDisk::closeWhenOpen));
        tries.clear();
    }

    private static boolean isSought(Member member) {
        return isAway(member) || isUnclaimed(member);
    }

    private static boolean isAway(Member member) {
        return member.drive().health() == Drive.Health.MISSING || member.drive().health() == Drive.Health.FAILED;
    }

    private static boolean isUnclaimed(Member member) {
        return member.isLive() && member.drive().condition().areWritesForbidden();
    }

    /** A failed disk's own device is left to its probes. */
    private List<OpenDisk.Place> placesOf(Member member, List<Member> members) {
        return setting.opener().placesOf(member.entry(), setting.directory()).stream()
                .filter(place -> isUnclaimed(member)
                        ? DiskPlaces.isSame(place.path(), member.entry().path())
                        : members.stream().noneMatch(other -> other.isOpenAt(place)))
                .toList();
    }

    private void tryIfDue(Member member, OpenDisk.Place place, List<Member> sought) {
        long nowNanos = setting.clock().nowNanos();
        Tries own = tries.computeIfAbsent(place, _ -> new Tries());
        boolean atHome = DiskPlaces.isSame(place.path(), member.entry().path());
        if (own.pending == null
                && (own.count == 0 || nowNanos - own.dueNanos >= 0)
                && (atHome || own.count < TRIES_ELSEWHERE)) {
            // Trying to claim a disk does not wake it, so that need not slow down.
            own.dueNanos = nowNanos
                    + (isUnclaimed(member)
                            ? FIRST_PAUSE_NANOS
                            : FIRST_PAUSE_NANOS << Math.min(own.count, MOST_DOUBLINGS));
            own.count++;
            own.pending = setting.clock()
                    .startThread(
                            "search",
                            () -> isUnclaimed(member)
                                    ? LabelledDisk.open(setting.opener(), place.path(), Access.EXCLUSIVE)
                                    : claimIfSought(place.path(), sought));
        }
    }

    private LabelledDisk claimIfSought(Path path, List<Member> sought) {
        LabelledDisk seen = LabelledDisk.open(setting.opener(), path, Access.READ_ONLY)
                .requireOf(setting.catalog().arrayId());
        seen.close();
        if (sought.stream()
                .noneMatch(member -> isAway(member)
                        && member.entry().id().equals(seen.label().diskId()))) {
            throw new PlatterException(path + " is none of the disks that are away.");
        }
        return LabelledDisk.claim(setting.opener(), path);
    }

    /** A write that its old device still owes could land on top of a newer one, so that has to be idle. */
    private void collect(Tries own, List<Member> sought, Map<Integer, Member> returned) {
        CompletableFuture<LabelledDisk> pending = own.pending;
        if (pending == null || !pending.isDone()) {
            return;
        }
        if (pending.state() != Future.State.SUCCESS) {
            LOG.debug("A disk was not found", pending.exceptionNow());
            own.pending = null;
            return;
        }
        LabelledDisk found = pending.resultNow();
        Member old = sought.stream()
                .filter(member ->
                        member.entry().id().equals(found.label().diskId()) && !returned.containsKey(member.number()))
                .findFirst()
                .orElse(null);
        if (old == null) {
            found.close();
            own.pending = null;
        } else if (isUnclaimed(old) || !old.drive().isBusy()) {
            returned.put(old.number(), Member.present(setting, old.number(), found));
            own.pending = null;
        }
    }
}
