package dev.platter.controller.store.local;

import dev.platter.controller.array.DiskArray;
import dev.platter.controller.disks.OpenDisk;
import dev.platter.controller.loop.DriveWarnings;
import dev.platter.controller.plugin.Plugins;
import dev.platter.devices.io.Access;
import dev.platter.devices.io.Engine;
import java.nio.file.Path;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * How an array is opened in this process.
 *
 * @param engine asked for only if a disk is opened
 * @param plugins loads them when they are first needed; the store closes them
 * @param retrieval the one to read with, or null for the array's own
 * @param warnings hears what the user should know, a sentence at a time
 */
public record OpenOptions(
        Supplier<Engine> engine,
        Supplier<Plugins> plugins,
        @Nullable String retrieval,
        long seed,
        Consumer<String> warnings) {
    DiskArray open(Path directory, Access access) {
        return DiskArray.open(directory, access, OpenDisk.with(engine.get()));
    }

    void warnAbout(DiskArray array) {
        array.warnings().forEach(warnings);
        DriveWarnings.ofContradiction(array.drives()).ifPresent(warnings);
    }
}
