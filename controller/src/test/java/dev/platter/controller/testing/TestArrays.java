package dev.platter.controller.testing;

import dev.platter.api.Title;
import dev.platter.controller.array.DiskArray;
import dev.platter.controller.array.NewArray;
import dev.platter.controller.array.NewDisk;
import dev.platter.controller.array.NewTitle;
import dev.platter.controller.array.TitleReader;
import dev.platter.controller.array.TitleWriter;
import dev.platter.controller.coding.StoredBlock;
import dev.platter.controller.catalog.DiskUse;
import dev.platter.controller.catalog.StoredTitle;
import dev.platter.controller.loop.LoopThread;
import dev.platter.controller.plugin.Planner;
import dev.platter.controller.plugin.Placer;
import dev.platter.controller.repair.Progress;
import dev.platter.controller.repair.Task;
import dev.platter.controller.repair.TaskContext;
import dev.platter.devices.profile.BuiltInProfile;
import dev.platter.devices.profile.Profile;
import dev.platter.devices.units.Units;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.channels.Channels;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.LongStream;

/** Small arrays on image files. */
public final class TestArrays {
    public static final int BLOCK_BYTES = 64 << 10;

    /**
     * A disk is taken for stalled when it falls far behind its profile. These are allowed so long that a loaded machine
     * cannot cause it, and are not paced, so they are no slower.
     */
    public static final NewArray.Profiler NEVER_LATE = NewArray.Profiler.uniform(new Profile(
            "never-late", 10, 10_000, 0, BuiltInProfile.THESIS.profile().zones()));

    private TestArrays() {}

    public static Path create(Path directory, int disks, int mebibytes) {
        new NewArray(directory, BLOCK_BYTES, false).createOnImages(disks, mebibytes * Units.MIB, NEVER_LATE);
        return directory;
    }

    public static void add(DiskArray array, Path device) {
        NewDisk.prepare(array.catalog(), device, false, NEVER_LATE);
        array.adopt(device, _ -> {});
    }

    public static StoredTitle put(DiskArray array, String name, byte[] bytes, int need, int fragments) {
        return put(
                array,
                new NewTitle(name, Title.UNKNOWN_SIZE, 0, true),
                new ByteArrayInputStream(bytes),
                Fakes.placer(need, fragments));
    }

    public static StoredTitle put(DiskArray array, NewTitle title, InputStream bytes, Placer placer) {
        try (LoopThread thread = new LoopThread(array.newLoop(new Planner("first", Fakes.FIRST)), _ -> {})) {
            return new TitleWriter(array, placer, title)
                    .store(thread.loop().openLane(array.bulkBlocksPerPeriod()), Channels.newChannel(bytes), _ -> {});
        }
    }

    public static byte[] get(DiskArray array, String name) {
        try (LoopThread thread = new LoopThread(array.newLoop(new Planner("splitting", Fakes.splitting(1))), _ -> {})) {
            ByteArrayOutputStream out = new ByteArrayOutputStream();
            TitleReader.copy(
                    array,
                    thread.loop().openLane(array.bulkBlocksPerPeriod()),
                    array.catalog().titles().require(name),
                    Channels.newChannel(out),
                    _ -> {});
            return out.toByteArray();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public static Progress tend(DiskArray array, Task task, String disk) {
        return tend(array, context -> task.run(context, disk));
    }

    public static Progress tend(DiskArray array, Consumer<TaskContext> work) {
        try (LoopThread thread = array.startBulkLoop(new Planner("first", Fakes.FIRST), _ -> {})) {
            Progress progress = new Progress();
            work.accept(new TaskContext(
                    array,
                    thread.loop().openLane(array.bulkBlocksPerPeriod()),
                    name -> Optional.of(name.equals("following") ? Fakes.followingDemand() : Fakes.placer(1, 2)),
                    progress));
            return progress;
        }
    }

    public static long usedBytes(DiskArray array) {
        return array.catalog().disks().use().stream()
                .mapToLong(DiskUse::usedBytes)
                .sum();
    }

    public static List<StoredBlock> blocks(DiskArray array, StoredTitle title) {
        return LongStream.range(0, title.blockCount(array.blockBytes()))
                .mapToObj(index -> array.catalog().blockMaps().block(title, index))
                .toList();
    }
}
