package dev.platter.controller.disks;

import dev.platter.controller.catalog.Catalog;
import dev.platter.controller.catalog.Changes;
import dev.platter.controller.catalog.DiskEntry;
import dev.platter.controller.catalog.DiskState;
import dev.platter.controller.loop.Drive;
import dev.platter.devices.Parallel;
import dev.platter.devices.PlatterException;
import dev.platter.devices.UserText;
import dev.platter.devices.io.Access;
import dev.platter.devices.label.FormatTooNewException;
import dev.platter.devices.label.Superblock;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Which disks make up an open array. The catalog changes first, and the superblocks are then brought into line. */
public final class Membership implements AutoCloseable {
    /** What came of letting go of a disk. */
    public enum Retirement {
        /** It still holds something, and stays. */
        NOT_EMPTY,
        LABEL_BLANKED,
        LABEL_LEFT
    }

    private static final Logger LOG = LoggerFactory.getLogger(Membership.class);

    private final Member.Setting setting;
    private final Catalog catalog;
    private final DiskReturns returns;
    private final ReentrantLock changing = new ReentrantLock();
    private final ReentrantLock saving = new ReentrantLock();

    /** Members that have been opened anew, and whose old devices still have reads. */
    private final List<Member> replaced = new ArrayList<>();

    private final Set<Member> returned = ConcurrentHashMap.newKeySet();
    private volatile List<Member> members;

    /** Finds and opens the disks. The catalog is only read; changes go to the {@link Changes} that each call is given. */
    public Membership(Path directory, Catalog catalog, Access access, OpenDisk.Opener opener) {
        this.catalog = catalog;
        setting = new Member.Setting(directory, catalog, access, opener);
        returns = new DiskReturns(setting);
        members = DiskSearch.find(setting);
    }

    /** The path to remember: relative for a file inside the directory, so that the array can be moved. */
    public static Path hintFor(Path directory, Path disk) {
        Path home = directory.toAbsolutePath().normalize();
        Path absolute = disk.toAbsolutePath();
        return absolute.normalize().startsWith(home) ? home.relativize(absolute.normalize()) : absolute;
    }

    /** In order of number, retired ones too. */
    public List<Member> members() {
        return members;
    }

    public List<Member> live() {
        return members.stream().filter(Member::isLive).toList();
    }

    /** Starts a call on each of these disks, and waits for all but those that are late, which are taken out. */
    public <T> Answers<T> ask(List<Member> asked, Function<Member, DiskCall<T>> start) {
        return ask(asked, false, start);
    }

    /** The same, but if it is patient, it waits for a drive's retries: only a disk that hangs is late. */
    public <T> Answers<T> ask(List<Member> asked, boolean patient, Function<Member, DiskCall<T>> start) {
        Answers<T> answers = new Answers<>(new TreeMap<>(), new TreeMap<>());
        Map<Member, DiskCall<T>> calls = new LinkedHashMap<>();
        for (Member member : asked) {
            if (member.isLive()) {
                calls.put(member, start.apply(member));
            } else {
                answers.failures().put(member.number(), member.whyOut());
            }
        }
        Deadlines.awaitAll(setting.clock(), List.copyOf(calls.values()), patient ? 0 : live().size());
        calls.forEach((member, call) -> {
            try {
                if (call.result().isDone()) {
                    answers.values().put(member.number(), Parallel.await(call.result()));
                } else {
                    member.noteLate();
                    answers.failures().put(member.number(), member.whyOut());
                }
            } catch (FormatTooNewException e) {
                throw e;
            } catch (PlatterException e) {
                answers.failures().put(member.number(), e);
            }
        });
        return answers;
    }

    /** Makes what was written to these disks since that time durable, and returns the ones on which that failed. */
    public Set<Integer> flush(Set<Integer> disks, long sinceNanos) {
        Set<Integer> failed = new TreeSet<>(disks);
        ask(
                        failed.stream()
                                .map(members::get)
                                .filter(Member::isWritable)
                                .toList(),
                        member -> member.start(device -> {
                            device.sync();
                            return true;
                        }))
                .values()
                .keySet()
                .stream()
                .filter(disk -> !wasInterruptedSince(disk, sinceNanos))
                .forEach(failed::remove);
        return failed;
    }

    /** Whether the disk may have lost what it was given since that time, whatever a flush says now. */
    public boolean wasInterruptedSince(int disk, long sinceNanos) {
        return members.get(disk).drive().condition().wasInterruptedSince(sinceNanos);
    }

    /** Tries the disks whose writes failed the last time that the array was open. */
    public void retryWrites() {
        ask(
                members.stream()
                        .filter(member -> member.isLive() && !member.isWritable())
                        .toList(),
                member -> member.start(_ -> {
                    member.drive().retryWrites();
                    return true;
                }));
    }

    /** Writes the disks' error counts to the catalog, if they have changed. */
    public void saveRecords(Changes changes) {
        saving.lock();
        try {
            setting.records().save(members, changes);
        } finally {
            saving.unlock();
        }
    }

    /** The member that a user means by a number, an id or a path. */
    public Member find(String text) {
        List<Member> all = members;
        List<DiskState> states = catalog.disks().states();
        Path path = Path.of(text).toAbsolutePath().normalize();
        List<Member> named = all.stream()
                .filter(member -> states.get(member.entry().number()) != DiskState.RETIRED)
                .filter(member -> text.equals(Integer.toString(member.entry().number()))
                        || text.equalsIgnoreCase(member.entry().id().toString())
                        || DiskPlaces.isSame(path, member.entry().path()))
                .toList();
        if (named.isEmpty()) {
            throw new PlatterException(UserText.excerpt(text)
                    + " is not a disk of the array; name it by a path or number that 'platter array status' shows.");
        }
        // A missing disk keeps its last path, which another may have taken.
        if (named.size() > 1) {
            throw new PlatterException(UserText.excerpt(text) + " could mean disk "
                    + named.getFirst().entry().number() + " or disk "
                    + named.getLast().entry().number() + "; name it by the number that 'platter array status' shows.");
        }
        return named.getFirst();
    }

    /**
     * Takes in a device that carries this array's label: a new disk, or a missing one under another path.
     *
     * @param prepare hears of the new drives before anything can be placed on the disk
     */
    public void adopt(Path path, Changes changes, Consumer<List<Drive>> prepare) {
        alone(() -> {
            Optional<Member> found = foundAgainAt(path);
            Member member = found.orElseGet(() -> open(path));
            try {
                DiskEntry entry = member.entry().withPath(hintFor(setting.directory(), path));
                changes.runDurably(writer -> writer.disks().admit(entry));
            } catch (RuntimeException e) {
                if (found.isEmpty()) {
                    member.close();
                }
                throw e;
            }
            if (found.isEmpty()) {
                install(member, prepare);
            }
            return healLabels(false);
        });
    }

    /**
     * Opens anew the disks that have turned up or become writable, and tells whether there were any. It starts the search for
     * the others, so call it again and again.
     */
    public boolean takeBackReturned(Consumer<List<Drive>> prepare) {
        return alone(() -> {
            replaced.removeIf(old -> {
                boolean idle = !old.drive().isBusy();
                if (idle) {
                    old.close();
                }
                return idle;
            });
            List<Member> found = Catalog.existsIn(setting.directory()) ? returns.poll(members) : List.of();
            for (Member member : found) {
                LOG.info("Disk {} has been opened again", member.name());
                install(member, prepare);
                returned.add(member);
            }
            if (!found.isEmpty()) {
                retryWrites();
                healLabels(false);
            }
            return !found.isEmpty();
        });
    }

    /** Counts a disk as missing once its device is gone. A deleted image would work on, and be lost at the next start. */
    public void dropVanished() {
        if (Catalog.existsIn(setting.directory())) {
            members.stream().filter(Member::isGone).forEach(member -> {
                LOG.warn("Disk {} has gone", member.name());
                member.drop(member.entry().path() + " has gone.");
            });
        }
    }

    /** Lets go of a disk, and blanks its label if it can be written to. */
    public Retirement retire(Member member, Changes changes) {
        return alone(() -> {
            if (!changes.durably(writer -> writer.disks().retireIfEmpty(member.number()))) {
                return Retirement.NOT_EMPTY;
            }
            healLabels(false);
            Answers<Boolean> blanked = ask(
                    member.isWritable() ? List.of(member) : List.of(),
                    _ -> member.start(device -> {
                        member.entry().geometry().blankLabel(device);
                        return true;
                    }));
            member.close();
            return blanked.values().isEmpty() ? Retirement.LABEL_LEFT : Retirement.LABEL_BLANKED;
        });
    }

    /** Rewrites every superblock copy that is damaged or behind the catalog, and tells how many disks had one. */
    public int healLabels(boolean patient) {
        return alone(() -> heal(patient));
    }

    @Override
    public void close() {
        returns.close();
        Stream.concat(members.stream(), replaced.stream()).forEach(Member::close);
    }

    private void install(Member member, Consumer<List<Drive>> prepare) {
        List<Member> next = new ArrayList<>(members);
        if (member.number() < next.size()) {
            Member old = next.set(member.number(), member);
            returned.remove(old);
            if (old.isLive()) {
                replaced.add(old);
            } else {
                old.close();
            }
        } else {
            next.add(member);
        }
        prepare.accept(next.stream().map(Member::drive).toList());
        members = List.copyOf(next);
    }

    /** The search may have been quicker than the user who names a disk's new path. */
    private Optional<Member> foundAgainAt(Path path) {
        Optional<Member> found = live().stream()
                .filter(member -> DiskPlaces.isSame(path, member.entry().path()))
                .findFirst();
        found.ifPresent(member -> {
            Path hint = setting.directory()
                    .resolve(catalog.disks().all().get(member.number()).path());
            if (!returned.remove(member) && DiskPlaces.isSame(path, hint)) {
                throw new PlatterException(path + " is already disk " + member.number() + " of the array.");
            }
        });
        return found;
    }

    private <T> T alone(Supplier<T> change) {
        changing.lock();
        try {
            return change.get();
        } finally {
            changing.unlock();
        }
    }

    private Member open(Path path) {
        LabelledDisk found = Deadlines.awaitUnlessHung(
                        setting.clock(), path.toString(), () -> LabelledDisk.claim(setting.opener(), path))
                .requireOf(catalog.arrayId());
        try {
            return Member.present(setting, numberFor(found.label(), path), found);
        } catch (RuntimeException e) {
            found.close();
            throw e;
        }
    }

    private int heal(boolean patient) {
        List<DiskState> states = catalog.disks().states();
        List<UUID> ids = members.stream()
                .map(member -> states.get(member.entry().number()) == DiskState.RETIRED
                        ? Superblock.VACANT
                        : member.entry().id())
                .toList();
        long generation = catalog.generation();
        List<Member> present = members.stream()
                .filter(member ->
                        member.isWritable() && ids.contains(member.entry().id()))
                .toList();
        return (int) ask(present, patient, member -> {
                    DiskEntry entry = member.entry();
                    Superblock wanted = new Superblock(
                            catalog.format(),
                            catalog.arrayId(),
                            entry.id(),
                            generation,
                            catalog.blockBytes(),
                            catalog.isPaced(),
                            ids,
                            entry.geometry(),
                            entry.profile());
                    return member.start(wanted::heal);
                })
                .values()
                .values()
                .stream()
                .filter(Boolean::booleanValue)
                .count();
    }

    private int numberFor(Superblock label, Path path) {

        List<DiskState> states = catalog.disks().states();
        Optional<Member> known = members.stream()
                .filter(member -> member.entry().id().equals(label.diskId()))
                .findFirst();
        if (known.isPresent() && known.get().isLive()) {
            throw new PlatterException(path + " is a copy of, or a second path to, "
                    + known.get().entry().path() + ", which is in use; add a blank disk instead.");
        }
        if (known.isPresent() && states.get(known.get().entry().number()) == DiskState.UNREAD) {
            throw new PlatterException(path
                    + " was away when the array was imported; run 'platter array import' again, with all the disks.");
        }
        return known.map(member -> member.entry().number())
                .orElse(states.contains(DiskState.RETIRED) ? states.indexOf(DiskState.RETIRED) : members.size());
    }
}
