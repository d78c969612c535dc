package dev.platter.controller.disks;

import dev.platter.controller.catalog.Catalog;
import dev.platter.controller.catalog.Changes;
import dev.platter.controller.catalog.DiskEntry;
import dev.platter.controller.catalog.DiskState;
import dev.platter.controller.loop.DiskStalledException;
import dev.platter.controller.loop.Drive;
import dev.platter.devices.Parallel;
import dev.platter.devices.PlatterException;
import dev.platter.devices.UserText;
import dev.platter.devices.io.Access;
import dev.platter.devices.label.FormatTooNewException;
import dev.platter.devices.label.Superblock;
import java.io.IOException;
import java.nio.file.Files;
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
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;

/** Which disks make up an open array. The catalog changes first, and the superblocks are then brought into line. */
public final class Membership {
    private final Path directory;
    private final Catalog catalog;
    private final OpenDisk.Opener opener;
    private final ReentrantLock changing = new ReentrantLock();
    private volatile List<Member> members;

    /** The catalog is only read; changes go to the {@link Changes} that each call is given. */
    public Membership(Path directory, Catalog catalog, OpenDisk.Opener opener, List<Member> members) {
        this.directory = directory;
        this.catalog = catalog;
        this.opener = opener;
        this.members = List.copyOf(members);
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
        Answers<T> answers = new Answers<>(new TreeMap<>(), new TreeMap<>());
        Map<Member, DiskCall<T>> calls = new LinkedHashMap<>();
        for (Member member : asked) {
            if (member.isLive()) {
                calls.put(member, start.apply(member));
            } else {
                answers.failures().put(member.number(), member.whyOut());
            }
        }
        Deadlines.awaitAll(opener.clock(), List.copyOf(calls.values()), live().size());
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

    /** Makes what was written to these disks durable, and returns the ones on which that failed. */
    public Set<Integer> flush(Set<Integer> disks) {
        return ask(
                        new TreeSet<>(disks).stream().map(members::get).toList(),
                        member -> member.start(device -> {
                            device.sync();
                            return true;
                        }))
                .failures()
                .keySet();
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
                        || isSame(path, member.entry().path()))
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
    public Member adopt(Path path, Changes changes, Consumer<List<Drive>> prepare) {
        return alone(() -> {
            Member member = open(path);
            try {
                DiskEntry entry = member.entry().withPath(DiskSearch.hintFor(directory, path));
                changes.runDurably(writer -> writer.disks().admit(entry));
            } catch (RuntimeException e) {
                member.close();
                throw e;
            }
            List<Member> next = new ArrayList<>(members);
            if (member.number() < next.size()) {
                next.set(member.number(), member).close();
            } else {
                next.add(member);
            }
            prepare.accept(next.stream().map(Member::drive).toList());
            members = List.copyOf(next);
            healLabels();
            return member;
        });
    }

    /** Counts a disk as missing once its path is gone. An open image would work on, and be lost at the next start. */
    public void dropVanished() {
        if (Catalog.existsIn(directory)) {
            members.stream()
                    .filter(member -> member.drive().health() != Drive.Health.MISSING
                            && Files.notExists(member.entry().path()))
                    .forEach(Member::close);
        }
    }

    /** Lets go of a disk, and blanks its label if it is there. False if it still holds something. */
    public boolean retire(Member member, Changes changes) {
        return alone(() -> {
            boolean retired = changes.durably(writer -> writer.disks().retireIfEmpty(member.number()));
            if (retired) {
                healLabels();
                ask(
                        List.of(member),
                        _ -> member.start(device -> {
                            member.entry().geometry().blankLabel(device);
                            return true;
                        }));
                member.close();
            }
            return retired;
        });
    }

    /** Rewrites every superblock copy that is damaged or behind the catalog, and tells how many disks had one. */
    public int healLabels() {
        return alone(this::heal);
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
        live().stream()
                .filter(member -> isSame(path, member.entry().path()))
                .findFirst()
                .ifPresent(member -> {
                    throw new PlatterException(path + " is already disk " + member.number() + " of the array.");
                });
        DiskCall<LabelledDisk> call = new DiskCall<>(
                opener.clock(), members.getFirst().entry(), 0, _ -> LabelledDisk.open(opener, path, Access.EXCLUSIVE));
        Deadlines.awaitAll(opener.clock(), List.of(call), 1);
        try {
            if (!call.result().isDone()) {
                throw new DiskStalledException(path.toString());
            }
            LabelledDisk found = Parallel.await(call.result());
            return Member.present(
                    new Member.Setting(catalog.isPaced(), opener.clock()),
                    numberFor(found.label(), path),
                    found.disk(),
                    found.label());
        } catch (RuntimeException e) {
            var _ = call.result().thenAccept(LabelledDisk::close);
            throw e;
        }
    }

    private int heal() {
        List<DiskState> states = catalog.disks().states();
        List<UUID> ids = members.stream()
                .map(member -> states.get(member.entry().number()) == DiskState.RETIRED
                        ? Superblock.VACANT
                        : member.entry().id())
                .toList();
        long generation = catalog.generation();
        List<Member> present = members.stream()
                .filter(member -> member.isLive() && ids.contains(member.entry().id()))
                .toList();
        return (int) ask(present, member -> {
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
        if (!label.arrayId().equals(catalog.arrayId())) {
            throw new PlatterException(path + " belongs to another array.");
        }
        List<DiskState> states = catalog.disks().states();
        Optional<Member> known = members.stream()
                .filter(member -> member.entry().id().equals(label.diskId()))
                .findFirst();
        if (known.isPresent() && known.get().isLive()) {
            throw new PlatterException(path + " is a copy of "
                    + known.get().entry().path() + ", which is in use; add a blank disk instead.");
        }
        if (known.isPresent() && states.get(known.get().entry().number()) == DiskState.UNREAD) {
            throw new PlatterException(path
                    + " was away when the array was imported; run 'platter array import' again, with all the disks.");
        }
        return known.map(member -> member.entry().number())
                .orElse(states.contains(DiskState.RETIRED) ? states.indexOf(DiskState.RETIRED) : members.size());
    }

    private static boolean isSame(Path one, Path other) {
        try {
            return one.equals(other.toAbsolutePath().normalize()) || Files.isSameFile(one, other);
        } catch (IOException _) {
            return false;
        }
    }
}
