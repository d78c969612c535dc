package dev.platter.controller.array;

import dev.platter.controller.catalog.Catalog;
import dev.platter.controller.catalog.DiskState;
import dev.platter.controller.disks.ClaimedDisks;
import dev.platter.controller.disks.Deadlines;
import dev.platter.controller.disks.Member;
import dev.platter.controller.disks.Membership;
import dev.platter.controller.disks.OpenDisk;
import dev.platter.controller.disks.WriterLock;
import dev.platter.controller.store.Profiler;
import dev.platter.devices.Clock;
import dev.platter.devices.PlatterException;
import dev.platter.devices.io.Access;
import dev.platter.devices.io.PreadDevice;
import dev.platter.devices.label.Superblock;
import dev.platter.devices.profile.Profile;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;

/** Gives an array's disks new profiles. Slots do not depend on zones, so no data moves. */
public final class Reprofiling {
    private Reprofiling() {}

    /**
     * Rewrites the superblocks, the partition tables and the catalog's copy. After a crash each disk has its old profile
     * or its new one.
     *
     * @param profiler asked for the disks in order, once all are held
     */
    public static void apply(Path directory, Profiler profiler) {
        // A writer refuses an outdated catalog, and heals labels whose old list of members would become the newest.
        DiskArray.open(directory, Access.EXCLUSIVE).close();
        try (WriterLock _ = new WriterLock(directory);
                Catalog catalog = Catalog.openForWriting(directory)) {
            List<Member> all;
            try (Membership found = new Membership(directory, catalog, Access.READ_ONLY, OpenDisk::open)) {
                all = found.members();
            }
            List<DiskState> states = catalog.disks().states();
            List<Member> members = all.stream()
                    .filter(member -> states.get(member.entry().number()) != DiskState.RETIRED)
                    .toList();
            members.stream()
                    .flatMap(member -> member.absence().stream())
                    .findFirst()
                    .ifPresent(reason -> {
                        throw new PlatterException(
                                "The array cannot be recalibrated while a disk is missing. " + reason);
                    });
            try (ClaimedDisks disks = new ClaimedDisks(
                    members.stream().map(member -> member.entry().path()).toList(), catalog.blockBytes(), true)) {
                List<Superblock> old = disks.files().stream()
                        .map(file -> Superblock.read(Deadlines.unlessHung(new PreadDevice(file), Clock.SYSTEM)))
                        .toList();
                List<Profile> profiles = profiler.profilesOf(disks.files());
                long generation = catalog.generation() + 1;
                List<Superblock> renewed = IntStream.range(0, old.size())
                        .mapToObj(index -> old.get(index).renewed(generation, profiles.get(index)))
                        .toList();
                disks.relabel(renewed);
                catalog.disks().setProfiles(renewed);
            }
        }
    }
}
