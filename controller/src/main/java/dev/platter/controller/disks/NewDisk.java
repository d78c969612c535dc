package dev.platter.controller.disks;

import dev.platter.controller.catalog.Catalog;
import dev.platter.controller.catalog.DiskState;
import dev.platter.controller.store.Profiler;
import dev.platter.devices.Clock;
import dev.platter.devices.Device;
import dev.platter.devices.PlatterException;
import dev.platter.devices.io.Access;
import dev.platter.devices.io.DeviceNode;
import dev.platter.devices.io.DiskIdentity;
import dev.platter.devices.label.Geometry;
import dev.platter.devices.label.Superblock;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.UUID;

/** Readies a device for an array. The array, or its daemon, then takes in only what carries its label. */
public final class NewDisk {
    private NewDisk() {}

    /** Labels the device, with the checks of a new array. It may not share a drive with those in use. One that is already a member is left as it is. */
    public static void prepare(Catalog catalog, List<Path> inUse, Path device, boolean force, Profiler profiler) {
        List<DiskState> states = catalog.disks().states();
        Optional<Superblock> own =
                labelOf(device).filter(label -> label.arrayId().equals(catalog.arrayId()));
        if (own.isPresent()
                && catalog.disks().all().stream()
                        .anyMatch(disk -> disk.id().equals(own.get().diskId())
                                && states.get(disk.number()) != DiskState.RETIRED)) {
            return;
        }
        if (!states.contains(DiskState.RETIRED) && states.size() >= Superblock.MAX_DISKS) {
            throw new PlatterException("The array has " + Superblock.MAX_DISKS + " disks, which is the limit.");
        }
        DiskIdentity drive = DiskIdentity.of(DeviceNode.of(device));
        inUse.stream()
                .filter(path -> DiskIdentity.of(DeviceNode.of(path)).sharesDriveWith(drive))
                .findFirst()
                .ifPresent(path -> {
                    throw DiskIdentity.sameDrive(device, path);
                });
        // A disk that this array has let go of holds nothing that anyone needs. One that is newer than the catalog may.
        boolean letGo =
                own.filter(label -> label.generation() <= catalog.generation()).isPresent();
        try (ClaimedDisks disks = new ClaimedDisks(List.of(device), catalog.blockBytes(), force || letGo)) {
            Geometry geometry =
                    Geometry.plan(catalog.format(), disks.files().getFirst().capacityBytes(), catalog.blockBytes());
            UUID id = UUID.randomUUID();
            disks.labelAnew(List.of(new Superblock(
                    catalog.format(),
                    catalog.arrayId(),
                    id,
                    Superblock.NOT_YET_A_MEMBER,
                    catalog.blockBytes(),
                    catalog.isPaced(),
                    List.of(id),
                    geometry,
                    geometry.fit(profiler.profilesOf(disks.files()).getFirst()))));
        }
    }

    private static Optional<Superblock> labelOf(Path path) {
        try (Device device = OpenDisk.open(path, Access.READ_ONLY).device()) {
            return Optional.of(Superblock.read(Deadlines.unlessHung(device, Clock.SYSTEM)));
        } catch (PlatterException _) {
            return Optional.empty();
        }
    }
}
