package dev.platter.controller.store.local;

import dev.platter.controller.array.ArrayImport;
import dev.platter.controller.array.Reprofiling;
import dev.platter.controller.array.Upgrade;
import dev.platter.controller.catalog.Catalog;
import dev.platter.controller.catalog.DiskState;
import dev.platter.controller.disks.NewArray;
import dev.platter.controller.disks.NewDisk;
import dev.platter.controller.disks.OpenDisk;
import dev.platter.controller.store.ArrayStatus;
import dev.platter.controller.store.Profiler;
import dev.platter.controller.store.ReadSizes;
import dev.platter.controller.store.Store;
import dev.platter.devices.io.DeviceNode;
import dev.platter.devices.io.Engine;
import dev.platter.devices.label.Format;
import dev.platter.devices.profile.Profile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** What is done to an array's directory and devices without opening its store. */
public record ArraySetup(Path directory) {
    /**
     * What profiles for the array have to suit.
     *
     * @param readBytes the usual length of a stream's reads
     * @param disks how many it has, missing ones too
     */
    public record Shape(int readBytes, boolean paced, int disks, Profile firstProfile) {}

    /** Makes the array on sparse image files in its directory. A failure leaves none of them. */
    public void createOnImages(int count, long sizeBytes, int blockBytes, boolean paced, Profiler profiler) {
        new NewArray(directory, blockBytes, paced).createOnImages(count, sizeBytes, profiler);
    }

    /** Makes it on block devices or existing image files. */
    public void createOn(List<Path> devices, boolean force, int blockBytes, boolean paced, Profiler profiler) {
        new NewArray(directory, blockBytes, paced).createOn(devices, force, profiler);
    }

    /** Makes the catalog from the disks alone, and returns what the user should know, a sentence each. */
    public List<String> importFrom(List<Path> devices) {
        DeviceNode.requireDistinct(devices);
        return ArrayImport.run(directory, devices, OpenDisk.with(Engine.THREADS));
    }

    /** Converts the array to the newest format, if it has another. {@link Task#UPGRADE} does the rest. */
    public boolean upgrade() {
        return Upgrade.convert(directory, OpenDisk.with(Engine.THREADS));
    }

    /** Gives the disks new profiles. No daemon may hold the array. */
    public void reprofile(Profiler profiler) {
        Reprofiling.apply(directory, profiler);
    }

    /** Readies a device for {@link Store#addDisk}. One that is already a member is left as it is. */
    public void label(Path device, ArrayStatus status, boolean force, Profiler profiler) {
        List<Path> inUse = status.disks().stream()
                .filter(disk -> disk.problem().isEmpty())
                .map(disk -> Path.of(disk.path()))
                .filter(Files::exists)
                .toList();
        try (Catalog catalog = Catalog.open(directory)) {
            NewDisk.prepare(catalog, inUse, device, force, profiler);
        }
    }

    public boolean exists() {
        return Catalog.existsIn(directory);
    }

    public Shape shape() {
        try (Catalog catalog = Catalog.open(directory)) {
            return new Shape(
                    ReadSizes.forStreams(catalog.blockBytes(), catalog.format() != Format.ONE, 0),
                    catalog.isPaced(),
                    (int) catalog.disks().states().stream()
                            .filter(state -> state != DiskState.RETIRED)
                            .count(),
                    catalog.disks().all().getFirst().profile());
        }
    }

    /** The catalog and the disks, which no output may replace. */
    public List<Path> files() {
        try (Catalog catalog = Catalog.open(directory)) {
            return catalog.filesIn(directory);
        }
    }
}
