package dev.platter.controller.array;

import dev.platter.devices.UserText;
import dev.platter.controller.catalog.Catalog;
import dev.platter.controller.catalog.DiskEntry;
import dev.platter.controller.catalog.DiskState;
import dev.platter.controller.loop.Drive;
import dev.platter.devices.Parallel;
import dev.platter.devices.PlatterException;
import dev.platter.devices.io.Access;
import dev.platter.devices.label.Superblock;
import dev.platter.devices.text.TextFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Consumer;

/** Which disks make up an open array. The catalog changes first, and the superblocks are then brought into line. */
public final class Membership {
    private final Path directory;
    private final Catalog catalog;
    private final OpenDisk.Opener opener;
    private volatile List<Member> members;

    Membership(Path directory, Catalog catalog, OpenDisk.Opener opener, List<Member> members) {
        this.directory = directory;
        this.catalog = catalog;
        this.opener = opener;
        this.members = List.copyOf(members);
    }

    /** In order of number, retired ones too. */
    public List<Member> members() {
        return members;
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
    synchronized Member adopt(Path path, Consumer<List<Drive>> prepare) {
        members.stream()
                .filter(member -> member.isLive() && isSame(path, member.entry().path()))
                .findFirst()
                .ifPresent(member -> {
                    throw new PlatterException(
                            path + " is already disk " + member.entry().number() + " of the array.");
                });
        OpenDisk disk = opener.open(path, Access.EXCLUSIVE);
        Member member;
        try {
            Superblock label = Superblock.read(disk.device());
            member = Member.present(numberFor(label, path), disk, label);
        } catch (RuntimeException e) {
            disk.device().close();
            throw e;
        }
        DiskEntry entry = member.entry();
        catalog.disks().admit(entry.withPath(DiskSearch.hintFor(directory, path)));
        List<Member> next = new ArrayList<>(members);
        if (entry.number() < next.size()) {
            next.set(entry.number(), member).close();
        } else {
            next.add(member);
        }
        prepare.accept(next.stream().map(Member::drive).toList());
        members = List.copyOf(next);
        healLabels();
        return member;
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

    /** Lets go of a disk that holds nothing, and blanks its label if it is there. */
    public synchronized void retire(Member member) {
        catalog.disks().retire(member.entry().number());
        healLabels();
        if (member.isLive()) {
            member.attempt(() -> {
                member.entry().geometry().blankLabel(member.storage());
                return true;
            });
        }
        member.close();
    }

    /** Rewrites every superblock copy that is damaged or behind the catalog, and tells how many disks had one. */
    public synchronized int healLabels() {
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
        return (int) Parallel.map(present, member -> {
                    DiskEntry entry = member.entry();
                    Superblock wanted = new Superblock(
                            catalog.arrayId(),
                            entry.id(),
                            generation,
                            catalog.blockBytes(),
                            catalog.isPaced(),
                            ids,
                            entry.geometry(),
                            entry.profile());
                    return member.attempt(() -> wanted.heal(member.storage())).orElse(false);
                })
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
